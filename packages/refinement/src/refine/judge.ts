import { next, previous, type Halfedge } from '@meshpipe/directed-edge';
import type { Triangulation } from '../triangulation/triangulation.js';
import { sineOfTurn } from '../triangulation/turns.js';
import { AreaBounds } from './area-bounds.js';
import { CORNERED, FINE, LARGE, SEGMENT, SKINNY, stateOf } from './draft.js';
import { hasMark } from './patch/marked-edges.js';
import type { Patch } from './patch/patch.js';
import { isChord } from './patch/sharp-corners.js';
import { ANGLE_SLACK } from './settings.js';

/** Tells the flaws of a patch's triangles. */
export class Judge {
  private readonly patch: Patch;
  private readonly mesh: Triangulation;
  private readonly bounds: AreaBounds;
  private readonly leastSine: number;
  private readonly formerFlaws: Uint8Array;

  constructor(patch: Patch) {
    const { triangles, settings } = patch;
    this.patch = patch;
    this.mesh = patch.mesh;
    this.bounds = new AreaBounds(triangles, settings);
    this.leastSine = Math.max(0, Math.sin((settings.minAngle * Math.PI) / 180 - ANGLE_SLACK));
    this.formerFlaws = stateOf(triangles, 'flaw');
  }

  flawOf(face: number): number {
    return this.overshootOf(face) > 1 ? LARGE : this.shapeOf(face);
  }

  allFlaws(): Uint8Array {
    const flaws = new Uint8Array(this.mesh.faceSlots);
    for (let face = 0; face < flaws.length; face++) flaws[face] = this.flawOf(face);
    return flaws;
  }

  /** The face's area over its bound. */
  overshootOf(face: number): number {
    const { origins, xy, sources } = this.mesh;
    const a = 2 * origins[3 * face];
    const b = 2 * origins[3 * face + 1];
    const c = 2 * origins[3 * face + 2];
    const x = (xy[a] + xy[b] + xy[c]) / 3;
    const y = (xy[a + 1] + xy[b + 1] + xy[c + 1]) / 3;
    return doubleArea(xy, a, b, c) / (2 * this.bounds.at(sources[face], x, y));
  }

  /** FINE, CORNERED or SKINNY. */
  shapeOf(face: number): number {
    const { mesh } = this;
    const { origins, xy } = mesh;
    const a = origins[3 * face];
    const b = origins[3 * face + 1];
    const c = origins[3 * face + 2];
    const ab = mesh.squaredDistance(a, b);
    const bc = mesh.squaredDistance(b, c);
    const ca = mesh.squaredDistance(c, a);
    // The smallest angle is between the two longer sides.
    const sides = Math.max(ab * bc, bc * ca, ca * ab);
    const twice = doubleArea(xy, 2 * a, 2 * b, 2 * c);
    if (twice * twice >= this.leastSine * this.leastSine * sides) return FINE;
    return this.examine(face);
  }

  /** Whether the angle that `h` faces is small, and not between two segments. */
  facesSmallAngle(h: Halfedge): boolean {
    const isForced =
      hasMark(this.mesh, next(h), SEGMENT) && hasMark(this.mesh, previous(h), SEGMENT);
    return !isForced && this.hasSmallSine(h);
  }

  /** The second shortest edge faces an acute angle too, so its sine tells. */
  hasTwoSmallAngles(face: number): boolean {
    const longest = this.mesh.longestEdge(face);
    return this.hasSmallSine(next(longest)) && this.hasSmallSine(previous(longest));
  }

  private examine(face: number): number {
    const { mesh, patch } = this;
    const longest = mesh.longestEdge(face);
    const shortest = mesh.shortestEdge(face);
    if (!this.hasSmallSine(shortest)) return FINE;
    const middle = shortest === next(longest) ? previous(longest) : next(longest);
    if (!this.facesSmallAngle(shortest) && !this.facesSmallAngle(middle)) return CORNERED;
    // A wall may now hide the corner that excused this triangle.
    if (mesh.stamps[face] === 0 && this.formerFlaws[face] === CORNERED) return CORNERED;
    return patch.hasSharpCorners && isChord(mesh, shortest) ? CORNERED : SKINNY;
  }

  /** An angle that only the rounding of its vertices makes small does not count. */
  private hasSmallSine(h: Halfedge): boolean {
    const { mesh } = this;
    const sine = sineOfTurn(mesh, next(h), previous(h));
    const shorterSide = Math.min(mesh.squaredLength(next(h)), mesh.squaredLength(previous(h)));
    return sine + (2 * this.patch.settings.rounding) / Math.sqrt(shorterSide) < this.leastSine;
  }
}

/** `a`, `b` and `c` are places in `xy`. */
function doubleArea(xy: Float64Array, a: number, b: number, c: number): number {
  return (xy[b] - xy[a]) * (xy[c + 1] - xy[a + 1]) - (xy[b + 1] - xy[a + 1]) * (xy[c] - xy[a]);
}
