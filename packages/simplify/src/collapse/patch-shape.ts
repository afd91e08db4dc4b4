import { NO_HALFEDGE, faceOf, next, type Halfedge } from '@meshpipe/directed-edge';
import { alignmentWith } from '@meshpipe/geometry/internal';
import type { Surface } from '../surface.js';
import { dot, squaredDistance, writeNormal } from '../vectors.js';
import type { Patch } from './patch.js';

/** No face turns farther than about 75° in one edit. */
export const SHARPEST_TURN_COSINE = 0.25;
/** A face that turns by less than about 25° is not checked against the original faces. */
const HARMLESS_TURN_COSINE = 0.9;
/** No edit makes two neighbours' normals differ by more than 120°, unless some did before. */
export const SHARPEST_CREASE_COSINE = -0.5;
/** Normals within 60° of one direction cannot make such a crease. */
const LEAST_SPREAD_COSINE = 0.5;
/** A squared cosine: no edit turns a face more than about 70° from the original faces there. */
const LEAST_ALIGNMENT = 0.12;
/** Height over base, squared: no edit makes a face thinner than 1:1000, unless it was. */
export const THINNEST_SQUARED = 1e-6;

/** Judges the faces of a patch as they would be after the edit. */
export class PatchShape {
  private readonly surface: Surface;
  private readonly patch: Patch;
  private readonly quadric: Float64Array;
  private readonly isRough: boolean;
  private readonly normal = new Float64Array(3);
  private readonly firstNormal = new Float64Array(3);
  private readonly otherNormal = new Float64Array(3);

  /**
   * @param quadric Kept up to date by the caller: that of the original faces under the patch.
   * @param isRough Whether to look for creases only after a large turn, which saves a quarter.
   */
  constructor(surface: Surface, patch: Patch, quadric: Float64Array, isRough: boolean) {
    this.isRough = isRough;
    this.quadric = quadric;
    this.surface = surface;
    this.patch = patch;
  }

  /** False if a face would turn over, fold onto a neighbour, or become a sliver. */
  isSound(leastTurnCosine = SHARPEST_TURN_COSINE): boolean {
    const { positions, topology } = this.surface;
    const { patch, normal, firstNormal, isRough } = this;
    // The quick tests for a crease assume a collapse.
    let mayCrease = !patch.isCollapse;
    for (let i = 0; i < patch.count; i++) {
      const h = patch.corner(i);
      const base = 3 * topology.target(h);
      const end = 3 * topology.apex(h);
      const before = 3 * topology.origin(h);
      const after = 3 * patch.newVertices[i];
      const ex = positions[end] - positions[base];
      const ey = positions[end + 1] - positions[base + 1];
      const ez = positions[end + 2] - positions[base + 2];
      const px = positions[before] - positions[base];
      const py = positions[before + 1] - positions[base + 1];
      const pz = positions[before + 2] - positions[base + 2];
      const qx = positions[after] - positions[base];
      const qy = positions[after + 1] - positions[base + 1];
      const qz = positions[after + 2] - positions[base + 2];
      const oldX = ey * pz - ez * py;
      const oldY = ez * px - ex * pz;
      const oldZ = ex * py - ey * px;
      const newX = ey * qz - ez * qy;
      const newY = ez * qx - ex * qz;
      const newZ = ex * qy - ey * qx;
      const oldSquared = oldX * oldX + oldY * oldY + oldZ * oldZ;
      const newSquared = newX * newX + newY * newY + newZ * newZ;
      const size = ex * ex + ey * ey + ez * ez + qx * qx + qy * qy + qz * qz;
      const isThin = newSquared <= THINNEST_SQUARED * size * size;
      if (isThin && newSquared < oldSquared) return false;
      const scale = Math.sqrt(oldSquared * newSquared);
      const agreement = oldX * newX + oldY * newY + oldZ * newZ;
      if (agreement < leastTurnCosine * scale) return false;
      if (agreement <= HARMLESS_TURN_COSINE * scale) {
        if (this.standsUp(i)) return false;
        mayCrease = true;
      }
      if (mayCrease || isRough) continue;
      // Small turns add up, and the faces beside a removed one meet without turning at all.
      const inverse = 1 / Math.sqrt(newSquared);
      const unit = i === 0 ? firstNormal : normal;
      unit[0] = newX * inverse;
      unit[1] = newY * inverse;
      unit[2] = newZ * inverse;
      mayCrease = !(dot(unit, firstNormal) > LEAST_SPREAD_COSINE) || this.creasesRim(h, unit);
    }
    mayCrease ||= !isRough && (this.meetsAskew(patch.edge) || this.meetsAskew(patch.twin));
    if (!mayCrease) return true;
    const crease = this.sharpestCrease(true);
    return crease >= SHARPEST_CREASE_COSINE || crease >= this.sharpestCrease(false);
  }

  /** The least cosine between a face of the patch and a neighbour, before or after the edit. */
  sharpestCrease(isAfter: boolean): number {
    const { patch, normal, otherNormal } = this;
    let least = 1;
    for (let i = 0; i < patch.count; i++) {
      let side = patch.corner(i);
      if (this.writeFaceNormal(side, isAfter ? i : -1, normal) === 0) continue;
      for (let k = 0; k < 3; k++, side = next(side)) {
        const beyond = isAfter ? patch.neighbourAfter(side) : this.surface.topology.twin(side);
        if (beyond === NO_HALFEDGE) continue;
        const place = isAfter ? patch.find(faceOf(beyond)) : -1;
        // A pair inside the patch is seen from its later face only.
        if (place > i || this.writeFaceNormal(beyond, place, otherNormal) === 0) continue;
        least = Math.min(least, dot(normal, otherNormal));
      }
    }
    return least;
  }

  /** The largest circumradius over shortest edge, before or after the edit: 0.577 at best. */
  worstRoundness(isAfter: boolean): number {
    const { positions, topology } = this.surface;
    let worst = 0;
    for (let i = 0; i < this.patch.count; i++) {
      const h = this.patch.corner(i);
      const tip = isAfter ? this.patch.newVertices[i] : topology.origin(h);
      const a = squaredDistance(positions, tip, topology.target(h));
      const b = squaredDistance(positions, tip, topology.apex(h));
      const c = squaredDistance(positions, topology.target(h), topology.apex(h));
      const area = this.writeFaceNormal(h, isAfter ? i : -1, this.normal);
      if (area === 0) return Infinity;
      worst = Math.max(worst, Math.sqrt((a * b * c) / Math.min(a, b, c)) / (4 * area));
    }
    return worst;
  }

  /** The distance from face `i` as it is to the new vertex of its corner. */
  rise(i: number): number {
    const { positions, topology } = this.surface;
    const h = this.patch.corner(i);
    this.writeFaceNormal(h, -1, this.normal);
    const from = 3 * topology.origin(h);
    const to = 3 * this.patch.newVertices[i];
    let rise = 0;
    for (let axis = 0; axis < 3; axis++) {
      rise += this.normal[axis] * (positions[to + axis] - positions[from + axis]);
    }
    return Math.abs(rise);
  }

  /** Whether a face with this normal would fold against the one opposite its corner `h`. */
  private creasesRim(h: Halfedge, normal: Float64Array): boolean {
    const beyond = this.surface.topology.twin(next(h));
    if (beyond === NO_HALFEDGE) return false;
    const area = this.writeFaceNormal(beyond, -1, this.otherNormal);
    return area > 0 && dot(normal, this.otherNormal) < SHARPEST_CREASE_COSINE;
  }

  /** Whether closing the face of `h` joins the patch to a face that is far from `firstNormal`. */
  private meetsAskew(h: Halfedge): boolean {
    if (h === NO_HALFEDGE) return false;
    const { patch, otherNormal } = this;
    for (let side = next(h); side !== h; side = next(side)) {
      const beyond = this.surface.topology.twin(side);
      if (beyond === NO_HALFEDGE || patch.find(faceOf(beyond)) >= 0) continue;
      this.writeFaceNormal(beyond, -1, otherNormal);
      if (!(dot(otherNormal, this.firstNormal) > LEAST_SPREAD_COSINE)) return true;
    }
    return false;
  }

  /** Several allowed turns can add up to a fin, square to all the original faces round it. */
  private standsUp(i: number): boolean {
    const { normal, quadric } = this;
    const h = this.patch.corner(i);
    if (this.writeFaceNormal(h, i, normal) === 0) return false;
    const alignment = alignmentWith(quadric, 0, normal);
    if (alignment >= LEAST_ALIGNMENT) return false;
    const wasDegenerate = this.writeFaceNormal(h, -1, normal) === 0;
    return !wasDegenerate && alignment < alignmentWith(quadric, 0, normal);
  }

  /** The face of `h` as it is, or as it will be if `place` is its place in the patch. */
  private writeFaceNormal(h: Halfedge, place: number, out: Float64Array): number {
    const { positions, topology } = this.surface;
    const corner = place < 0 ? h : this.patch.corner(place);
    const tip = place < 0 ? topology.origin(h) : this.patch.newVertices[place];
    return writeNormal(positions, tip, topology.target(corner), topology.apex(corner), out);
  }
}
