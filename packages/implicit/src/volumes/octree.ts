// The three-colour octree, and the adaptively sampled distance field (Frisken, Perry, Rockwood and
// Jones), which is the same tree with its grey cells split only where interpolation fails.
import { Growable, MeshpipeError, diagonalOf, type Bounds } from '@meshpipe/core/internal';
import { mapAxes } from '../contour/grid.js';
import { placeIn27 } from '../fields/band.js';
import type { ScalarField } from '../fields/field.js';
import { checkBounds, interpolate } from './volume.js';

export interface OctreeOptions {
  readonly bounds: Bounds;
  /** How often the box may be halved, up to 20. */
  readonly depth: number;
  /**
   * Makes it adaptive: a grey cell stays whole if interpolation is this close to the field at the
   * middles of the cell, its faces and its edges.
   */
  readonly tolerance?: number;
}

/** A grey cell is one that the surface may cross. */
export type OctreeColor = 'inside' | 'outside' | 'grey';

/** A point beyond the box counts as the nearest point of the box. */
export interface Octree {
  readonly leafCount: number;
  readonly colorAt: (x: number, y: number, z: number) => OctreeColor;
  /** Trilinear in each leaf. It may jump where leaves of two sizes meet. */
  readonly valueAt: ScalarField;
}

const COLORS: readonly OctreeColor[] = ['inside', 'outside', 'grey'];
const DEEPEST = 20;
/** With their values, about 600 MiB. */
const MOST_CELLS = 2 ** 23;

/** Cell c has the values from `corners[8 * c]`, and its children follow from `children[c]`. */
class OctreeBuilder {
  /** 0 for a leaf. */
  readonly children = new Growable(new Uint32Array(64));
  readonly colors = new Growable(new Uint8Array(64));
  readonly corners = new Growable(new Float64Array(512));
  private readonly field: ScalarField;
  private readonly options: OctreeOptions;
  private readonly diagonal: number;
  /** The field at the 3 x 3 x 3 points of the cell in hand. */
  private readonly samples = new Float64Array(27);

  /** @param field Over the unit cube, which stands for the box. */
  constructor(field: ScalarField, options: OctreeOptions) {
    this.field = field;
    this.options = options;
    this.diagonal = diagonalOf(options.bounds);
    this.sample(0, 0, 0, 1);
    this.addCell(0);
    this.refine(0, 0, 0, 0, 0);
  }

  private sample(u: number, v: number, w: number, step: number): void {
    // The root is sampled as the first child of a cell twice its size, of which no more exists.
    const count = step === 1 ? 2 : 3;
    for (let k = 0; k < count; k++) {
      for (let j = 0; j < count; j++) {
        for (let i = 0; i < count; i++) {
          this.samples[i + 3 * j + 9 * k] = this.field(u + i * step, v + j * step, w + k * step);
        }
      }
    }
  }

  private addCell(child: number): void {
    if (this.children.length === MOST_CELLS) {
      const advice = 'lower its depth or raise its tolerance';
      throw new MeshpipeError('memory', `the octree would have over 2^23 cells; ${advice}`);
    }
    this.children.push(0);
    this.colors.push(0);
    for (let corner = 0; corner < 8; corner++) {
      this.corners.push(this.samples[placeIn27(child) + placeIn27(corner)]);
    }
  }

  private errorOf(cell: number): number {
    let error = 0;
    for (let at = 0; at < 27; at++) {
      const u = (at % 3) / 2;
      const v = (Math.floor(at / 3) % 3) / 2;
      const guess = interpolate(this.corners.values, 8 * cell, 2, 4, u, v, Math.floor(at / 9) / 2);
      error = Math.max(error, Math.abs(guess - this.samples[at]));
    }
    return error;
  }

  private refine(cell: number, u: number, v: number, w: number, depth: number): void {
    const half = 2 ** -(depth + 1);
    const middle = this.field(u + half, v + half, w + half);
    const isClear = Math.abs(middle) > half * this.diagonal;
    this.colors.values[cell] = COLORS.indexOf(isClear ? sideOf(middle) : 'grey');
    if (isClear || depth === this.options.depth) return;
    this.sample(u, v, w, half);
    if (this.errorOf(cell) <= (this.options.tolerance ?? -1)) return;
    const first = (this.children.values[cell] = this.children.length);
    for (let child = 0; child < 8; child++) this.addCell(child);
    for (let child = 0; child < 8; child++) {
      const x = u + half * (child & 1);
      const y = v + half * ((child >> 1) & 1);
      this.refine(first + child, x, y, w + half * (child >> 2), depth + 1);
    }
  }
}

const sideOf = (value: number): OctreeColor => (value < 0 ? 'inside' : 'outside');

/** @param field A signed distance, or a field that changes no faster. */
export function buildOctree(field: ScalarField, options: OctreeOptions): Octree {
  const { bounds, depth, tolerance = 0 } = options;
  checkBounds(bounds);
  if (!(Number.isInteger(depth) && depth >= 0 && depth <= DEEPEST && tolerance >= 0)) {
    const rule = `a whole depth from 0 to ${DEEPEST}, and a tolerance from 0`;
    throw new MeshpipeError('usage', `an octree needs ${rule}`);
  }
  const { min, max } = bounds;
  const extent = mapAxes((axis) => max[axis] - min[axis]);
  const { children, colors, corners } = new OctreeBuilder(
    (u, v, w) => field(min[0] + u * extent[0], min[1] + v * extent[1], min[2] + w * extent[2]),
    options,
  );
  const shares = new Float64Array(3);
  const shareAlong = (axis: number, place: number): number =>
    Math.min(Math.max((place - min[axis]) / extent[axis], 0), 1);
  /** It leaves the point's place within the leaf in `shares`. */
  function leafAt(x: number, y: number, z: number): number {
    shares[0] = shareAlong(0, x);
    shares[1] = shareAlong(1, y);
    shares[2] = shareAlong(2, z);
    let cell = 0;
    while (children.values[cell] !== 0) {
      cell = children.values[cell];
      for (let axis = 0; axis < 3; axis++) {
        const bit = shares[axis] < 0.5 ? 0 : 1;
        shares[axis] = 2 * shares[axis] - bit;
        cell += bit << axis;
      }
    }
    return cell;
  }
  return {
    leafCount: (7 * children.length + 1) / 8,
    colorAt: (x, y, z) => COLORS[colors.values[leafAt(x, y, z)]],
    valueAt: (x, y, z) =>
      interpolate(corners.values, 8 * leafAt(x, y, z), 2, 4, shares[0], shares[1], shares[2]),
  };
}
