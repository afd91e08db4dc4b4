// Each face of the hull has an outer tetrahedron, whose fourth corner is the vertex at infinity. So
// every half-face has a twin, and a point outside the hull is no special case.
import { NONE } from '@meshpipe/core/internal';
import { Cavity } from './cavity.js';
import { USUAL_TETRAHEDRA_PER_POINT } from './growth.js';
import { areCollinear, coincide, orientation } from './predicates.js';
import { INFINITY, Tetrahedra, firstCorner, secondCorner, thirdCorner } from './tetrahedra.js';

/** The first points of `order` that span a line, a plane and space: four with a positive volume. */
export function independentPoints(xyz: Float64Array, order: Uint32Array): number[] {
  if (order.length === 0) return [];
  const a = order[0];
  const b = order.find((point) => !coincide(xyz, a, point));
  if (b === undefined) return [a];
  const c = order.find((point) => !areCollinear(xyz, a, b, point));
  if (c === undefined) return [a, b];
  const d = order.find((point) => orientation(xyz, a, b, c, point) !== 0);
  if (d === undefined) return [a, b, c];
  return orientation(xyz, a, b, c, d) > 0 ? [a, b, c, d] : [b, a, c, d];
}

/** The Delaunay tetrahedra of the points inserted so far, closed by their outer tetrahedra. */
export class GrowingTetrahedra {
  readonly mesh: Tetrahedra;
  private readonly xyz: Float64Array;
  private readonly cavity: Cavity;
  /** An inner tetrahedron at the last point. */
  private recent = 0;

  /** @param first The four `independentPoints`. */
  constructor(xyz: Float64Array, first: readonly number[]) {
    const length = 4 * Math.ceil((USUAL_TETRAHEDRA_PER_POINT * xyz.length) / 3);
    this.xyz = xyz;
    this.mesh = new Tetrahedra(new Int32Array(length), new Int32Array(length), 1);
    this.cavity = new Cavity(this.mesh);
    this.cavity.reserveVertices(xyz.length / 3);
    // All outside the first tetrahedron is the cavity of the vertex at infinity.
    this.mesh.corners.set(first);
    const walls = first.flatMap((_, face) => {
      return [first[secondCorner(face)], first[firstCorner(face)], first[thirdCorner(face)], face];
    });
    this.cavity.walls.set(walls);
    this.cavity.wallCount = 4;
    this.cavity.fill(INFINITY);
  }

  /** @returns The vertex that is at p's place already, in which case nothing changes, or NONE. */
  insert(p: number): number {
    const { xyz, cavity } = this;
    const start = this.locate(p);
    for (let corner = 4 * start; corner < 4 * start + 4; corner++) {
      const vertex = this.mesh.corners[corner];
      if (vertex !== INFINITY && coincide(xyz, vertex, p)) return vertex;
    }
    cavity.find(xyz, start, p);
    cavity.fill(p);
    let i = 0;
    while (this.isOuter(cavity.made[i])) i++;
    this.recent = cavity.made[i];
    return NONE;
  }

  private isOuter(tetrahedron: number): boolean {
    const { corners } = this.mesh;
    const at = 4 * tetrahedron;
    return (corners[at] | corners[at + 1] | corners[at + 2]) < 0;
  }

  /**
   * Walks through faces that have p on their far side; in a Delaunay mesh that cannot cycle.
   * @returns The tetrahedron that holds p, or the outer one on a face of the hull that p sees.
   */
  private locate(p: number): number {
    const { xyz } = this;
    const { corners, twins } = this.mesh;
    let tetrahedron = this.recent;
    let entry = NONE;
    for (let side = 0; side < 4;) {
      const face = 4 * tetrahedron + side++;
      if (face === entry) continue;
      const a = corners[firstCorner(face)];
      const b = corners[secondCorner(face)];
      const c = corners[thirdCorner(face)];
      if (orientation(xyz, a, b, c, p) >= 0) continue;
      entry = twins[face];
      tetrahedron = entry >> 2;
      if (corners[entry] === INFINITY) break;
      side = 0;
    }
    return tetrahedron;
  }
}
