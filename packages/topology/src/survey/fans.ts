// A fan is a group of the corners at a vertex that are joined across the edges there.
import { Growable, KeyIndex, NONE, findRoot, range, unite } from '@meshpipe/core/internal';
import { firstProperSide, type Faces } from './faces.js';
import { Relation, type Partition } from './relation.js';
import type { Surface } from './surface.js';

/** Union-find over the corners. A corner has the number of the side that leaves it. */
export function findFans(faces: Faces): Uint32Array {
  const { sides, edges } = faces;
  const parents = range(0, sides.origins.length);
  uniteCorners(faces, parents);
  if (edges.sides.members.length < parents.length) uniteRepeatedCorners(sides, parents);
  return parents;
}

function uniteCorners({ sides, edges }: Faces, parents: Uint32Array): void {
  const { origins, next } = sides;
  const { starts, members } = edges.sides;
  for (let edge = 0; edge < edges.count; edge++) {
    const first = members[starts[edge]];
    for (let at = starts[edge] + 1; at < starts[edge + 1]; at++) {
      const side = members[at];
      const isAlike = origins[side] === origins[first];
      unite(parents, first, isAlike ? side : next[side]);
      unite(parents, next[first], isAlike ? next[side] : side);
    }
  }
}

function uniteRepeatedCorners({ origins, targets, next }: Faces['sides'], parents: Uint32Array) {
  for (let side = 0; side < origins.length; side++) {
    if (origins[side] === targets[side]) unite(parents, side, next[side]);
  }
}

/** What the surface is like at each vertex. */
export interface Stars {
  readonly fans: Uint32Array;
  readonly valences: Uint32Array;
  /** The sum of the angles, in half turns, if every face were a regular polygon. */
  readonly idealAngles: Float64Array;
  /** ON_BORDER and ON_NON_MANIFOLD_EDGE. */
  readonly flags: Uint8Array;
}

export const ON_BORDER = 1;
export const ON_NON_MANIFOLD_EDGE = 2;

function addCorners(faces: Faces, fanParents: Uint32Array, { fans, idealAngles }: Stars): void {
  const { starts, origins } = faces.sides;
  for (let face = 0; face < faces.count; face++) {
    if (firstProperSide(faces, face) === NONE) continue;
    const angle = 1 - 2 / (starts[face + 1] - starts[face]);
    for (let corner = starts[face]; corner < starts[face + 1]; corner++) {
      if (fanParents[corner] === corner) fans[origins[corner]]++;
      idealAngles[origins[corner]] += angle;
    }
  }
}

function addEdges({ edges: { count, ends, sides } }: Faces, { valences, flags }: Stars): void {
  for (let edge = 0; edge < count; edge++) {
    const a = ends[2 * edge];
    const b = ends[2 * edge + 1];
    valences[a]++;
    valences[b]++;
    const size = sides.starts[edge + 1] - sides.starts[edge];
    if (size === 2) continue;
    const flag = size === 1 ? ON_BORDER : ON_NON_MANIFOLD_EDGE;
    flags[a] |= flag;
    flags[b] |= flag;
  }
}

export function describeStars({ faces, standing }: Surface, fanParents: Uint32Array): Stars {
  const vertexCount = standing.flags.length;
  const stars = {
    fans: new Uint32Array(vertexCount),
    valences: new Uint32Array(vertexCount),
    idealAngles: new Float64Array(vertexCount),
    flags: new Uint8Array(vertexCount),
  };
  addCorners(faces, fanParents, stars);
  addEdges(faces, stars);
  return stars;
}

function borderSides({ edges: { count, sides } }: Faces): Uint32Array {
  const found = new Growable(new Uint32Array(64));
  for (let edge = 0; edge < count; edge++) {
    const start = sides.starts[edge];
    if (sides.starts[edge + 1] === start + 1) found.push(sides.members[start]);
  }
  return found.view();
}

/** Boundary edges are joined where they bound one fan, so two holes that touch stay two. */
export function findLoops({ faces, standing }: Surface, fanParents: Uint32Array): Partition {
  const { origins, targets, next } = faces.sides;
  const border = borderSides(faces).filter(
    (side) => standing.isDue(origins[side]) || standing.isDue(targets[side]),
  );
  const loops = new Relation(border.length);
  const fans = new KeyIndex(border.length);
  const firstAtFan = new Uint32Array(2 * border.length);
  function joinAt(corner: number, member: number): void {
    if (!standing.isDue(origins[corner])) return;
    const known = fans.size;
    const fan = fans.add(findRoot(fanParents, corner));
    if (fan === known) firstAtFan[fan] = member;
    else loops.unite(firstAtFan[fan], member);
  }
  border.forEach((side, member) => {
    joinAt(side, member);
    joinAt(next[side], member);
    if (standing.isDue(origins[side]) && standing.isDue(targets[side])) return;
    loops.expose(member, standing.numbers[origins[side]], standing.numbers[targets[side]]);
  });
  return loops.partition();
}
