import type { Blueprint } from '../blueprint.js';
import { heightField } from '../lattice/height-field.js';
import { patchFor } from '../lattice/sizes.js';
import { Noise } from '../noise.js';

const FIRST_FREQUENCY = 1.6;
const FIRST_HEIGHT = 0.14;
/** From one layer of noise to the next. */
const FREQUENCY_RATIO = 2.1;
const HEIGHT_RATIO = 0.43;
/** Finer layers would only alias. */
const LEAST_QUADS_PER_WAVE = 4;
/** Rounds the crests, which would otherwise show the lattice as a saw. */
const CREST_ROUNDING = 0.002;
const VALLEY_ROUGHNESS = 0.15;

/** Adds a layer of ridges. The higher a layer is at a place, the rougher the next is there. */
function addRidges(noise: Float64Array, height: number, rough: Float64Array, sum: Float64Array) {
  for (let i = 0; i < noise.length; i++) {
    const ridge = 1 - 1.5 * Math.sqrt(noise[i] * noise[i] + CREST_ROUNDING);
    const level = ridge * ridge * rough[i];
    sum[i] += height * level;
    rough[i] = Math.min(1, VALLEY_ROUGHNESS + 1.5 * level);
  }
}

/** Mountains over the unit square, z up. More cells show the same land in more detail. */
export function terrain(cells: number, seed: number): Blueprint {
  const patch = patchFor(cells);
  const layers = [new Noise(seed, 0, FIRST_FREQUENCY)];
  for (;;) {
    const frequency = FIRST_FREQUENCY * FREQUENCY_RATIO ** layers.length;
    if (frequency * LEAST_QUADS_PER_WAVE > patch.rows) break;
    layers.push(new Noise(seed, layers.length, frequency));
  }
  let noise = new Float64Array(0);
  let roughness = noise;
  return heightField(patch, (xs, y, heights) => {
    if (noise.length !== xs.length) [noise, roughness] = [xs.slice(), xs.slice()];
    heights.fill(0);
    roughness.fill(1);
    let height = FIRST_HEIGHT;
    for (const layer of layers) {
      layer.sampleRow(xs, y, noise);
      addRidges(noise, height, roughness, heights);
      height *= HEIGHT_RATIO;
    }
  });
}
