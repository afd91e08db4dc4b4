// A biased randomised insertion order (Amenta, Choi and Rote): rounds of growing random samples
// keep the cavities small on any input, and a curve within each round keeps the walks short.
import { groupIndices, hash32, type Groups } from '@meshpipe/core/internal';

/** Each round has 2^3 times the points of the one before. */
const ROUND_BITS = 3;
const LAST_ROUND = Math.floor(32 / ROUND_BITS);

function roundOfEach(count: number): Uint32Array {
  const roundOf = new Uint32Array(count);
  for (let point = 0; point < count; point++) {
    roundOf[point] = LAST_ROUND - ((Math.clz32(hash32(point + 1)) / ROUND_BITS) | 0);
  }
  return roundOf;
}

/** The points of each round, ascending. The first rounds may be empty. */
export function drawRounds(count: number): Groups {
  return groupIndices(roundOfEach(count), LAST_ROUND + 1);
}
