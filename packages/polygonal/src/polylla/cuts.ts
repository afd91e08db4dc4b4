// Where to cut a piece that is not simple. Its triangles form a tree, so promoting any edge inside
// it to a frontier leaves exactly two pieces.
//
//        ╲ 2 ╱ 3        The spokes of a tip are its inner edges, clockwise
//     1 ── tip ── 4     from the barrier. The middle edge is spoke ⌊degree / 2⌋.
//           ┃
//        barrier
import { normalAlong } from '@meshpipe/geometry/internal';
import { clockwise, target, type Halfedge } from '@meshpipe/halfedge';
import { FRONTIER, type Labelled } from './edge-classes.js';
import type { Walk } from './walk.js';

/** @param arrival The half of a barrier that ends at the tip. */
function spokesOf({ mesh, classes }: Labelled, arrival: Halfedge): Halfedge[] {
  const spokes: Halfedge[] = [];
  for (let h = mesh.next(arrival); !(classes[h] & FRONTIER); h = clockwise(mesh, h)) spokes.push(h);
  return spokes;
}

export function middleEdge(labelled: Labelled, arrival: Halfedge): Halfedge {
  const spokes = spokesOf(labelled, arrival);
  return spokes[((spokes.length + 1) >> 1) - 1];
}

/** Twice the area of the triangle of `root`, and of all that hangs on the side after `root`. */
function sectorArea({ mesh, positions, classes }: Labelled, root: Halfedge): number {
  const pending = [root];
  let area = 0;
  for (let h = pending.pop(); h !== undefined; h = pending.pop()) {
    const after = mesh.next(h);
    const before = mesh.next(after);
    area += normalAlong(positions, mesh.origin(h), mesh.origin(after), mesh.origin(before), 2);
    if (!(classes[after] & FRONTIER)) pending.push(mesh.twin(after));
    if (h !== root && !(classes[before] & FRONTIER)) pending.push(mesh.twin(before));
  }
  return area;
}

/**
 * The spoke that cuts off an area nearest to an equal share. There can be a second minimum further
 * round, so it is the one before the first rise, or else the last.
 * @param tipCount The tips of the piece, which needs one polygon more than that.
 */
export function optimalAreaEdge(labelled: Labelled, arrival: Halfedge, tipCount: number): Halfedge {
  const spokes = spokesOf(labelled, arrival);
  const departure = clockwise(labelled.mesh, spokes[spokes.length - 1]);
  const sectors = [...spokes, departure].map((h) => sectorArea(labelled, h));
  const total = sectors.reduce((sum, area) => sum + area);
  let passed = 0;
  let lastMiss = Infinity;
  for (let i = 0; i < spokes.length; i++) {
    passed += sectors[i];
    const miss = Math.abs(Math.min(passed, total - passed) - total / (tipCount + 1));
    if (miss > lastMiss) return spokes[i - 1];
    lastMiss = miss;
  }
  return spokes[spokes.length - 1];
}

/** The middle one of the edges that part the two visits to the walk's first repeated vertex. */
export function pinchEdge({ mesh }: Labelled, { sides, vertices, firstRepeat }: Walk): Halfedge {
  const pinch = vertices[firstRepeat];
  // The walk crosses inner edges as it turns. Those it does not cross back are the tree's path.
  const path: Halfedge[] = [];
  for (let place = vertices.indexOf(pinch) + 1; place < firstRepeat; place++) {
    const arrival = sides[place - 1] as Halfedge;
    for (let h = mesh.next(arrival); h !== sides[place]; h = clockwise(mesh, h)) {
      if (path.at(-1) === mesh.twin(h)) path.pop();
      else if (target(mesh, h) !== pinch) path.push(h);
    }
  }
  return path[(path.length - 1) >> 1];
}
