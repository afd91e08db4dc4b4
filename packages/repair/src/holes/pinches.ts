// Walks that touch themselves: at one vertex, or at two copies of one, as a cut to manifold or a
// crack leaves them. A patch across such a place would have triangles with no area.
import {
  NONE,
  allRowsEqual,
  isEngineAttribute,
  range,
  type Attribute,
  type Mesh,
} from '@meshpipe/core/internal';
import { firstEqualPoints } from '../weld/equal-points.js';
import type { Faces } from './faces.js';
import { fromLeastEdge } from './walks.js';

/** For each vertex, how many border edges leave it. Several make it a pinch. */
export function countBordersAt({ borders, origins, vertexCount }: Faces): Uint32Array {
  const counts = new Uint32Array(vertexCount);
  for (const corner of borders) counts[origins[corner]]++;
  return counts;
}

/** The loops of a closed walk, none of which passes a vertex twice. */
export function simpleLoops(faces: Faces, walk: Uint32Array): Uint32Array[] {
  const loops: Uint32Array[] = [];
  const path: number[] = [];
  const stepFrom = new Map<number, number>();
  for (const corner of walk) {
    stepFrom.set(faces.target(corner), path.length);
    path.push(corner);
    const start = stepFrom.get(faces.origins[corner]);
    if (start === undefined) continue;
    const loop = path.splice(start);
    for (const step of loop) stepFrom.delete(faces.target(step));
    loops.push(fromLeastEdge(faces, loop));
  }
  return loops;
}

/** One pass of a walk through a vertex. */
interface Visit {
  readonly vertex: number;
  readonly before: number;
  readonly after: number;
}

/** Joins the copies of a vertex on one walk, where the surface stays a manifold. */
export class CopyJoiner {
  /** The vertex that takes the place of each. */
  readonly leaders: Uint32Array;
  joined = 0;
  private readonly faces: Faces;
  private readonly attributes: readonly Attribute[];
  private readonly bordersAt: Uint32Array;
  /** The first vertex with the same coordinates. */
  private readonly placeOf: Uint32Array;

  constructor(mesh: Mesh, faces: Faces) {
    this.faces = faces;
    this.attributes = mesh.vertexAttributes.filter((one) => !isEngineAttribute(one));
    this.leaders = range(0, faces.vertexCount);
    this.bordersAt = countBordersAt(faces);
    this.placeOf = firstEqualPoints(mesh.positions);
  }

  /** The pairs nest like brackets. Two that crossed would make a handle. */
  joinAlong(walk: Uint32Array): void {
    const { faces, placeOf } = this;
    const stack: Visit[][] = [];
    const depthOfPlace = new Map<number, number>();
    walk.forEach((corner, step) => {
      const vertex = faces.target(corner);
      if (this.bordersAt[vertex] > 1) return;
      const before = faces.target(walk[(step || walk.length) - 1]);
      const visit = { vertex, before, after: faces.origins[corner] };
      const depth = depthOfPlace.get(placeOf[vertex]) ?? NONE;
      const copies = depth === NONE ? undefined : stack[depth];
      if (copies?.every((copy) => this.canJoin(copy, visit))) {
        for (const [first] of stack.splice(depth + 1)) depthOfPlace.delete(placeOf[first.vertex]);
        this.leaders[vertex] = copies[0].vertex;
        this.joined++;
        copies.push(visit);
      } else {
        depthOfPlace.set(placeOf[vertex], stack.push([visit]) - 1);
      }
    });
  }

  private neighboursOf(vertex: number): number[] {
    const { faces } = this;
    return faces.cornersAt(vertex).flatMap((at) => [faces.target(at), faces.source(at)]);
  }

  /** Neighbours are compared by place, since other walks may join them at the same time. */
  private canJoin(a: Visit, b: Visit): boolean {
    const { faces, placeOf } = this;
    if (!allRowsEqual(this.attributes, a.vertex, b.vertex)) return false;
    const [facesOfA, facesOfB] = [a, b].map(({ vertex }) =>
      faces.cornersAt(vertex).map((corner) => faces.faceOf(corner)),
    );
    const mayDoubleFace = facesOfA.length === 1 && facesOfB.length === 1;
    if (mayDoubleFace || facesOfA.some((face) => facesOfB.includes(face))) return false;
    const isOnWalk = ({ before, after }: Visit, at: number): boolean =>
      at === before || at === after;
    const ofB = this.neighboursOf(b.vertex);
    return this.neighboursOf(a.vertex).every((x) =>
      ofB.every((y) => placeOf[x] !== placeOf[y] || (isOnWalk(a, x) && isOnWalk(b, y))),
    );
  }
}
