import { hash32, type Positions } from '@meshpipe/core/internal';

/** The bits of -0, and of its upper half in Float64. */
const SIGN_BIT = -0x80000000;

/**
 * What must be equal for two points to weld at once: their positions or, with a tolerance, their
 * box in a grid so fine that all points of a box are within the tolerance of each other.
 */
export function weldKeys(positions: Positions, tolerance: number): Positions {
  // A power of two, so that the arithmetic is exact.
  const side = 2 ** (Math.floor(Math.log2(tolerance)) - 1);
  if (side === 0) return positions;
  const keys = new Float64Array(positions.length);
  for (let i = 0; i < keys.length; i++) {
    const corner = Math.floor(positions[i] / side) * side;
    keys[i] = Number.isFinite(corner) ? corner : positions[i];
  }
  return keys;
}

/** 32 bits for each point. Equal points get equal bits, and -0 equals 0. */
export function hashPoints(points: Positions): Int32Array {
  const words = new Int32Array(points.buffer, points.byteOffset, points.byteLength / 4);
  const hashes = new Int32Array(points.length / 3);
  const width = (3 * points.BYTES_PER_ELEMENT) / 4;
  for (let point = 0, at = 0; point < hashes.length; point++) {
    let hash = 0;
    for (const end = at + width; at < end; at++) {
      hash = Math.imul(hash ^ (words[at] === SIGN_BIT ? 0 : words[at]), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    hashes[point] = hash32(hash);
  }
  return hashes;
}

/** The slots of a hash table that `count` items fill at most half. */
export function slotsFor(count: number): Int32Array {
  return new Int32Array(2 ** Math.ceil(Math.log2(Math.max(2, 2 * count))));
}

/** For each point, the first one that equals it. */
export function firstEqualPoints(points: Positions): Uint32Array {
  const hashes = hashPoints(points);
  // Each hash is read once, and its place then takes the result.
  const leaders = new Uint32Array(hashes.buffer);
  // A slot holds a point plus one, or 0.
  const slots = slotsFor(hashes.length);
  const mask = slots.length - 1;
  for (let point = 0; point < leaders.length; point++) {
    const x = points[3 * point];
    const y = points[3 * point + 1];
    const z = points[3 * point + 2];
    let slot = hashes[point] & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const at = 3 * (slots[slot] - 1);
      if (points[at] === x && points[at + 1] === y && points[at + 2] === z) break;
    }
    if (slots[slot] === 0) slots[slot] = point + 1;
    leaders[point] = slots[slot] - 1;
  }
  return leaders;
}
