// The first triangles of a hole, between the vertices of its rim alone.
import { Growable, concatArrays, createBlock, gatherRows, range } from '@meshpipe/core/internal';
import { triangulateBlock } from '@meshpipe/geometry/internal';
import { addLeastBent } from './least-bent.js';
import type { Rim } from './rim.js';
import { distance, dot, loopArea, writeNormal } from './vectors.js';

/** The longest loop for the cubic method, which then weighs 700,000 triangles. */
const MOST_FOR_CUBIC = 160;
/** How many vertices of a loop look for a narrow place. */
const NECK_PROBES = 32;

/** The ears of the loop as seen along its normal, or undefined if it crosses itself so seen. */
function clipEars({ points }: Rim, loop: Uint32Array): Uint32Array | undefined {
  const { corners } = triangulateBlock(createBlock('polygon', loop, [0, loop.length]), points);
  const ears = gatherRows(loop, 1, corners);
  const up = loopArea(points, loop);
  const normal = new Float64Array(3);
  for (let at = 0; at < ears.length; at += 3) {
    writeNormal(points, ears[at], ears[at + 1], ears[at + 2], normal);
    if (!(dot(normal, 0, up, 0) > 0)) return undefined;
  }
  return ears;
}

/** The ends of a chord that is short for the stretch it cuts off, a quarter of the loop or more. */
function findNeck({ points }: Rim, loop: Uint32Array): [number, number] {
  const { length } = loop;
  let neck: [number, number] = [0, length >> 1];
  let narrowest = Infinity;
  for (let probe = 0; probe < NECK_PROBES; probe++) {
    const i = Math.floor((probe * length) / NECK_PROBES);
    for (let steps = length >> 2; steps <= length - (length >> 2); steps++) {
      const j = (i + steps) % length;
      const width = distance(points, loop[i], loop[j]) / Math.min(steps, length - steps);
      if (width >= narrowest) continue;
      narrowest = width;
      neck = [Math.min(i, j), Math.max(i, j)];
    }
  }
  return neck;
}

function addTriangles(rim: Rim, loop: Uint32Array, triangles: Growable<Uint32Array>): void {
  if (loop.length <= MOST_FOR_CUBIC) return addLeastBent(rim, loop, triangles);
  const ears = clipEars(rim, loop);
  if (ears) return triangles.append(ears);
  const [i, j] = findNeck(rim, loop);
  addTriangles(rim, loop.subarray(i, j + 1), triangles);
  addTriangles(rim, concatArrays([loop.subarray(j), loop.subarray(0, i + 1)]), triangles);
}

/** n - 2 triangles that make a disc, whatever the shape of the rim. */
export function triangulateRim(rim: Rim): Uint32Array {
  const triangles = new Growable(new Uint32Array(3 * (rim.length - 2)));
  addTriangles(rim, range(0, rim.length), triangles);
  return triangles.view();
}
