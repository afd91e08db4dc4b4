// A triangle without area has no normal, and borrows that of the neighbour across its longest side.
import { NONE, indicesWhere, type Positions } from '@meshpipe/core/internal';
import { next, previous, triangleOf, twinOf, type Triangles } from './triangles.js';

export interface Normals {
  /** Twice the vector area of each triangle. */
  readonly vectors: Float64Array;
  /** The triangles whose corners are on one line, as far as their coordinates can tell. */
  readonly slivers: Uint32Array;
  /** Like `vectors`, but borrowed for slivers, or zero if there is none to borrow. */
  readonly directions: Float64Array;
  /** For each sliver that has borrowed, the corner of the lender that is off its line. */
  readonly apexes: ReadonlyMap<number, number>;
}

/** A sliver is no higher than this many roundings of its largest coordinate. */
const ROUNDINGS = 2;
/** How many slivers in a row a normal is passed through. */
const MOST_STEPS = 64;

function measure(
  p: Positions,
  origins: Uint32Array,
  vectors: Float64Array,
  isSliver: Uint8Array,
): void {
  const rounding = ROUNDINGS * (p instanceof Float32Array ? 2 ** -24 : 2 ** -53);
  for (let at = 0; at < origins.length; at += 3) {
    const a = 3 * origins[at];
    const b = 3 * origins[at + 1];
    const c = 3 * origins[at + 2];
    const ux = p[b] - p[a];
    const uy = p[b + 1] - p[a + 1];
    const uz = p[b + 2] - p[a + 2];
    const vx = p[c] - p[a];
    const vy = p[c + 1] - p[a + 1];
    const vz = p[c + 2] - p[a + 2];
    const x = (vectors[at] = uy * vz - uz * vy);
    const y = (vectors[at + 1] = uz * vx - ux * vz);
    const z = (vectors[at + 2] = ux * vy - uy * vx);
    const squaredSize = ux * ux + uy * uy + uz * uz + vx * vx + vy * vy + vz * vz;
    const squaredReach = p[a] * p[a] + p[a + 1] * p[a + 1] + p[a + 2] * p[a + 2] + squaredSize;
    const noise = rounding * rounding * squaredReach * squaredSize;
    if (x * x + y * y + z * z <= noise) isSliver[at / 3] = 1;
  }
}

function squaredLength({ positions: p, origins }: Triangles, side: number): number {
  const a = 3 * origins[side];
  const b = 3 * origins[next(side)];
  return (p[a] - p[b]) ** 2 + (p[a + 1] - p[b + 1]) ** 2 + (p[a + 2] - p[b + 2]) ** 2;
}

function isLongest(triangles: Triangles, side: number): boolean {
  const others = [next(side), previous(side)].map((other) => squaredLength(triangles, other));
  return squaredLength(triangles, side) > Math.max(...others);
}

/** The longest side by which to go on from a sliver, other than the one it was entered by. */
function exitOf(triangles: Triangles, isSliver: Uint8Array, sliver: number, entry: number): number {
  let exit = NONE;
  let longest = 0;
  for (let side = 3 * sliver; side < 3 * sliver + 3; side++) {
    const twin = twinOf(triangles.edges, side);
    const length = squaredLength(triangles, side);
    if (side === entry || twin === NONE || length <= longest) continue;
    // Two slivers on one longest side would swap normals, so each keeps to its own side of it.
    const isShared = isSliver[triangleOf(twin)] && isLongest(triangles, twin);
    if (isShared && isLongest(triangles, side)) continue;
    longest = length;
    exit = side;
  }
  return exit;
}

/** Twice the side by which a lender is reached, plus 1 if it is wound the other way; or NONE. */
function findLender(triangles: Triangles, isSliver: Uint8Array, sliver: number): number {
  const { origins, edges } = triangles;
  let entry = NONE;
  let parity = 0;
  for (let step = 0; step < MOST_STEPS; step++) {
    const exit = exitOf(triangles, isSliver, entry === NONE ? sliver : triangleOf(entry), entry);
    if (exit === NONE) break;
    entry = twinOf(edges, exit);
    if (origins[entry] === origins[exit]) parity ^= 1;
    if (!isSliver[triangleOf(entry)]) return 2 * entry + parity;
  }
  return NONE;
}

export function normalsOf(triangles: Triangles): Normals {
  const { positions, origins } = triangles;
  const vectors = new Float64Array(origins.length);
  const isSliver = new Uint8Array(origins.length / 3);
  measure(positions, origins, vectors, isSliver);
  const slivers = indicesWhere(isSliver);
  const directions = slivers.length > 0 ? vectors.slice() : vectors;
  const apexes = new Map<number, number>();
  for (const sliver of slivers) {
    const lender = findLender(triangles, isSliver, sliver);
    directions.fill(0, 3 * sliver, 3 * sliver + 3);
    if (lender === NONE) continue;
    const from = 3 * triangleOf(lender >> 1);
    const sign = lender & 1 ? -1 : 1;
    for (let k = 0; k < 3; k++) directions[3 * sliver + k] = sign * vectors[from + k];
    apexes.set(sliver, origins[previous(lender >> 1)]);
  }
  return { vectors, slivers, directions, apexes };
}
