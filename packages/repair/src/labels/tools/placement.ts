// Where a point may go so that it destroys some cells at a vertex, and spares others. Each ball of
// the star passes through the vertex, so a ray from there is inside it up to one distance.
import { dot } from '../cells/frame.js';
import type { Labelling } from '../cells/labelling.js';

/** A narrower gap, as a share of its ray, would make slivers. */
const LEAST_GAP = 0.02;
/** The rays aim at the middle of an outer facet, and at these shares of the way to each corner. */
const LEANINGS = [0.4, 0.8];

/** A point, by the barycentric weights of the corners of the cell that holds it. */
export interface Place {
  readonly cell: number;
  readonly weights: Float64Array;
}

export interface Surroundings {
  readonly vertex: number;
  /** Cells at the vertex whose balls must hold the point, and those whose balls must not. */
  readonly doomed: readonly number[];
  readonly spared: readonly number[];
  /** The cells across the outer facets of the star, whose balls must not either. */
  readonly beyond: readonly number[];
}

type Balls = Record<'doomed' | 'spared' | 'beyond', Float64Array[]>;

/** Points of the facet opposite corner `own`. */
function aimsOf(size: number, own: number): Float64Array[] {
  const middle = Float64Array.from({ length: size }, (_, k) => (k === own ? 0 : 1 / (size - 1)));
  const aims = [middle];
  for (let corner = 0; corner < size; corner++) {
    if (corner === own) continue;
    for (const share of LEANINGS) {
      aims.push(middle.map((weight, k) => (1 - share) * weight + (k === corner ? share : 0)));
    }
  }
  return aims;
}

/** For cells of 3 and of 4 corners, and for each corner. */
const AIMS = [3, 4].map((size) => Array.from({ length: size }, (_, own) => aimsOf(size, own)));

/** The point with these weights, measured from a vertex. */
export function offsetOf({ simplices }: Labelling, place: Place, from: number): Float64Array {
  const { cell, weights } = place;
  const { xyz, corners, size } = simplices;
  const offset = new Float64Array(3);
  for (let k = 0; k < size; k++) {
    for (let axis = 0; axis < 3; axis++) {
      offset[axis] +=
        weights[k] * (xyz[3 * corners[size * cell + k] + axis] - xyz[3 * from + axis]);
    }
  }
  return offset;
}

/** The shares of a ray between which the point may lie. */
function gapAlong(ray: Float64Array, { doomed, spared, beyond }: Balls): [number, number] {
  const squared = dot(ray, 0, ray, 0);
  let [low, high] = [0, 1];
  for (const ball of doomed) high = Math.min(high, (2 * dot(ray, 0, ball, 0)) / squared);
  for (const ball of spared) low = Math.max(low, (2 * dot(ray, 0, ball, 0)) / squared);
  for (let i = 0; i < beyond.length && low < high; i++) {
    const ball = beyond[i];
    const nearest = dot(ray, 0, ball, 0) / squared;
    const half = Math.sqrt(nearest ** 2 - (dot(ball, 0, ball, 0) - ball[3]) / squared);
    // A ray that misses the ball gives NaN.
    if (nearest + half > 0) high = Math.min(high, nearest - half);
  }
  return [low, high];
}

/** The middle of the widest gap on a fixed set of rays into the doomed cells, by floating point. */
export function placePoint(labelling: Labelling, surroundings: Surroundings): Place | undefined {
  const { simplices, frame } = labelling;
  const { vertex, doomed, spared, beyond } = surroundings;
  const ballsOf = (cells: readonly number[]): Float64Array[] =>
    cells.map((cell) => frame.load(simplices, cell).ball(simplices.xyz, vertex));
  const balls = { doomed: ballsOf(doomed), spared: ballsOf(spared), beyond: ballsOf(beyond) };
  let best: Place | undefined;
  let widest = 0;
  for (const cell of doomed) {
    const own = simplices.cornerAt(cell, vertex) % simplices.size;
    for (const aim of AIMS[simplices.size - 3][own]) {
      const ray = offsetOf(labelling, { cell, weights: aim }, vertex);
      const [low, high] = gapAlong(ray, balls);
      const width = (high - low) * Math.sqrt(dot(ray, 0, ray, 0));
      if (!(high - low > LEAST_GAP && width > widest)) continue;
      const share = (low + high) / 2;
      widest = width;
      best = { cell, weights: aim.map((weight, k) => (k === own ? 1 - share : share * weight)) };
    }
  }
  return best;
}
