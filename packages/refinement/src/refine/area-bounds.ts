import { MeshpipeError, findAttribute, findBlock, type CellBlock, type Mesh } from '@meshpipe/core';
import { SEED_NUMBER } from '../outline/labels.js';
import type { Settings } from './settings.js';

/** Refinement leaves triangles of about this share of their bound. */
const USUAL_FILL = 0.6;

/** The bound of each triangle's region, or undefined if no region has one. */
function regionBounds(triangles: CellBlock, settings: Settings): Float64Array | undefined {
  const { seeds, labelAreas, maxArea } = settings;
  if (labelAreas.length === 0 && seeds.every(({ maxSize }) => !maxSize)) return undefined;
  const labels = findAttribute(triangles.cellAttributes, 'label');
  const seedNumbers = findAttribute(triangles.cellAttributes, SEED_NUMBER);
  const ofLabel = new Map(labelAreas);
  for (const { label = 0, maxSize } of seedNumbers || !labels ? [] : seeds) {
    if (maxSize) ofLabel.set(label, Math.min(maxSize, ofLabel.get(label) ?? Infinity));
  }
  return new Float64Array(triangles.indices.length / 3).map((_, triangle) => {
    const label = labels ? labels.values[triangle * labels.size] : 0;
    const seed = seedNumbers && seeds[seedNumbers.values[triangle] - 1];
    return Math.min(maxArea, ofLabel.get(label) ?? Infinity, seed?.maxSize || Infinity);
  });
}

/** The largest area that each place of a draft allows. */
export class AreaBounds {
  private readonly settings: Settings;
  private readonly ofTriangle: Float64Array | undefined;

  constructor(triangles: CellBlock, settings: Settings) {
    this.settings = settings;
    this.ofTriangle = regionBounds(triangles, settings);
  }

  /** For a triangle with this centroid, which is or comes from the draft's `triangle`. */
  at(triangle: number, x: number, y: number): number {
    const { size, maxArea } = this.settings;
    const bound = this.ofTriangle ? this.ofTriangle[triangle] : maxArea;
    if (!size) return bound;
    const given = size(x, y);
    if (given > 0) return Math.min(bound, given);
    throw new MeshpipeError('usage', `maxArea must be above 0, and gave ${given} at (${x}, ${y})`);
  }
}

/** About how many triangles the bounds on area will make of a draft. */
export function expectedTriangles(draft: Mesh, settings: Settings): number {
  const triangles = findBlock(draft, 'triangle');
  if (!triangles) return 0;
  const bounds = new AreaBounds(triangles, settings);
  const { positions: p } = draft;
  const { indices } = triangles;
  let count = 0;
  for (let at = 0; at < indices.length; at += 3) {
    const a = 3 * indices[at];
    const b = 3 * indices[at + 1];
    const c = 3 * indices[at + 2];
    const area =
      ((p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[b + 1] - p[a + 1]) * (p[c] - p[a])) / 2;
    const bound = bounds.at(at / 3, (p[a] + p[b] + p[c]) / 3, (p[a + 1] + p[b + 1] + p[c + 1]) / 3);
    count += area > bound ? area / (USUAL_FILL * bound) : 1;
  }
  return count;
}

/** @param most Set by what holds the result. */
export function checkExpected(expected: number, most: number): void {
  if (expected <= most) return;
  throw new MeshpipeError(
    'usage',
    `the bounds on area ask for about ${expected.toPrecision(2)} triangles, and the limit is ` +
      `${most.toPrecision(2)}; areas are in the square of the model's unit`,
  );
}
