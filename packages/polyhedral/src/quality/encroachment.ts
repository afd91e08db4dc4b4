// A point encroaches on a segment of the box's edges, or on a triangle of its sides, if it is inside
// the smallest sphere round it. That sphere's centre is then inserted in the point's place.
import { NONE } from '@meshpipe/core/internal';
import type { Cavity } from '../delaunay/cavity.js';
import { firstCorner, secondCorner, thirdCorner, type Tetrahedra } from '../delaunay/tetrahedra.js';
import { sidesOf } from './box.js';

/** The deepest encroachment of one dimension that was seen. */
export class Encroached {
  readonly center = new Float64Array(3);
  /** A tetrahedron that has the segment or the triangle, or NONE. */
  owner = NONE;
  /** The power of the point with respect to the sphere: negative inside. */
  private power = -0.5;

  clear(): void {
    this.owner = NONE;
    this.power = 0;
  }

  offerSegment(xyz: Float64Array, a: number, b: number, p: number, owner: number): void {
    let power = 0;
    for (let axis = 0; axis < 3; axis++) {
      power += (xyz[3 * p + axis] - xyz[3 * a + axis]) * (xyz[3 * p + axis] - xyz[3 * b + axis]);
    }
    if (power >= this.power) return;
    for (let axis = 0; axis < 3; axis++)
      this.center[axis] = (xyz[3 * a + axis] + xyz[3 * b + axis]) / 2;
    this.power = power;
    this.owner = owner;
  }

  /** @param normal The axis across the triangle's side. */
  // prettier-ignore
  offerTriangle(
    xyz: Float64Array, a: number, b: number, c: number, normal: number, p: number, owner: number,
  ): void {
    const u = (normal + 1) % 3;
    const v = (normal + 2) % 3;
    const au = xyz[3 * a + u], av = xyz[3 * a + v];
    const bu = xyz[3 * b + u] - au, bv = xyz[3 * b + v] - av;
    const cu = xyz[3 * c + u] - au, cv = xyz[3 * c + v] - av;
    const pu = xyz[3 * p + u] - au, pv = xyz[3 * p + v] - av;
    const height = xyz[3 * p + normal] - xyz[3 * a + normal];
    const scale = 0.5 / (bu * cv - bv * cu);
    const ou = scale * (cv * (bu * bu + bv * bv) - bv * (cu * cu + cv * cv));
    const ov = scale * (bu * (cu * cu + cv * cv) - cu * (bu * bu + bv * bv));
    const power = pu * (pu - 2 * ou) + pv * (pv - 2 * ov) + height * height;
    if (!(power < this.power)) return;
    this.center[normal] = xyz[3 * a + normal];
    this.center[u] = au + ou;
    this.center[v] = av + ov;
    this.power = power;
    this.owner = owner;
  }
}

/** Looks at the faces of a cavity that have no neighbour. */
export class BareFaces {
  readonly segment = new Encroached();
  /** Among those of one side, the deepest is the one that the point's projection falls in. */
  readonly triangle = new Encroached();
  private readonly mesh: Tetrahedra;
  private readonly box: Float64Array;

  constructor(mesh: Tetrahedra, box: Float64Array) {
    this.mesh = mesh;
    this.box = box;
  }

  /** @returns False if one is not on the box: the cavity may then go on in another chunk. */
  inspect(xyz: Float64Array, { members, memberCount }: Cavity, p: number): boolean {
    const { twins } = this.mesh;
    this.segment.clear();
    this.triangle.clear();
    for (let i = 0; i < memberCount; i++) {
      for (let face = 4 * members[i]; face < 4 * members[i] + 4; face++) {
        if (twins[face] === NONE && !this.inspectFace(xyz, face, p)) return false;
      }
    }
    return true;
  }

  private inspectFace(xyz: Float64Array, face: number, p: number): boolean {
    const { box, segment } = this;
    const { corners } = this.mesh;
    const a = corners[firstCorner(face)];
    const b = corners[secondCorner(face)];
    const c = corners[thirdCorner(face)];
    const ofA = sidesOf(box, xyz, a);
    const ofB = sidesOf(box, xyz, b);
    const ofC = sidesOf(box, xyz, c);
    const side = ofA & ofB & ofC;
    if (side === 0) return false;
    const owner = face >> 2;
    this.triangle.offerTriangle(xyz, a, b, c, (31 - Math.clz32(side)) % 3, p, owner);
    // An edge that lies on a second side too is a segment.
    if ((ofA & ofB) !== side) segment.offerSegment(xyz, a, b, p, owner);
    if ((ofB & ofC) !== side) segment.offerSegment(xyz, b, c, p, owner);
    if ((ofC & ofA) !== side) segment.offerSegment(xyz, c, a, p, owner);
    return true;
  }
}
