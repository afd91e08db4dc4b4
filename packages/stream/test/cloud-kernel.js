// A toy kernel for the cloud driver. Workers load it as it is, so it is JavaScript.
import { createBlock } from '@meshpipe/core';
import { defineCloudSweep } from '@meshpipe/stream/internal';

export const REACH = 0.06;

export function nearPairs(positions) {
  const at = (vertex, axis) => positions[3 * vertex + axis];
  const pairs = [];
  for (let a = 0; a < positions.length / 3; a++) {
    for (let b = 0; b < a; b++) {
      const distance = Math.hypot(at(a, 0) - at(b, 0), at(a, 1) - at(b, 1), at(a, 2) - at(b, 2));
      if (distance < REACH) pairs.push([b, a]);
    }
  }
  return pairs;
}

/** A point is carried while a box elsewhere is in reach. The notes are lines made before. */
function link({ mesh: { positions, cells }, elsewhere }) {
  const isNear = (vertex, box) =>
    positions
      .subarray(3 * vertex, 3 * vertex + 3)
      .every((x, k) => x > elsewhere[box + k] - REACH && x < elsewhere[box + 3 + k] + REACH);
  const isCarried = new Uint8Array(positions.length / 3).map((_, vertex) =>
    elsewhere.some((_, box) => box % 6 === 0 && isNear(vertex, box)),
  );
  const old = cells[0]?.indices ?? [];
  const known = new Set(Array.from(old, (vertex, at) => at % 2 && `${old[at - 1]},${vertex}`));
  const pairs = nearPairs(positions);
  return {
    settled: createBlock('line', pairs.filter((pair) => !known.has(String(pair))).flat()),
    isCarried,
    notes: createBlock('line', pairs.filter(([a, b]) => isCarried[a] && isCarried[b]).flat()),
    summary: { points: isCarried.length, boxes: elsewhere.length / 6 },
  };
}

export const linkPoints = defineCloudSweep(import.meta.url, 'linkPoints', link, 100);
