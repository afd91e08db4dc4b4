import { encode } from 'fast-png';
import { drawLegend } from '../legend/legend.js';
import { pixelCanvas } from '../legend/pixel-canvas.js';
import { PAPER, blueOf, greenOf, redOf } from '../palette.js';
import { SAMPLES, type Patch } from '../raster/patch.js';
import type { Scene } from '../scene.js';
import { Occlusion } from './occlusion.js';

export interface Pixels {
  readonly width: number;
  readonly height: number;
  /** Red, green and blue, row by row from the top. */
  readonly data: Uint8ClampedArray;
}

/** The picture's own arrays, and the encoder's copies. */
export const BYTES_PER_PIXEL = 24;

/** How much faster than green the red of a hollow fades, and the blue slower: shade is cool. */
const COOLING = 0.16;

/** Collects bands of samples as pixels, and makes the PNG. */
export class Picture {
  private readonly scene: Scene;
  /** Until it is developed, the share of the mesh alone. */
  private readonly data: Uint8ClampedArray;
  /** How many samples of each pixel the mesh covers. */
  private readonly coverage: Uint8Array;
  /** In pixels. The farthest sample of each, so that no bright rim lines a shaded hollow. */
  private readonly depths: Float32Array;

  constructor(scene: Scene) {
    const count = scene.width * scene.height;
    this.scene = scene;
    this.data = new Uint8ClampedArray(3 * count);
    this.coverage = new Uint8Array(count);
    this.depths = new Float32Array(count).fill(-Infinity);
  }

  addBand(band: Patch): void {
    const { width } = this.scene;
    for (let row = 0; row < band.height; row += SAMPLES) {
      const firstPixel = ((band.top + row) / SAMPLES) * width;
      for (let x = 0; x < width; x++) {
        this.resolve(band, row * band.width + x * SAMPLES, firstPixel + x);
      }
    }
  }

  /** Darkens hollows and lays the mesh on the paper. Yields between rows; call it once. */
  *develop(): Generator<void> {
    const { data, coverage } = this;
    const { width, height } = this.scene;
    const occlusion = new Occlusion(this.depths, width, height);
    for (let y = 0; y < height; y++) yield occlusion.measureRow(y);
    for (let y = 0; y < height; y++) {
      for (let x = 0, pixel = y * width; x < width; x++, pixel++) {
        const light = coverage[pixel] > 0 ? occlusion.lightAt(x, y) : 0;
        const cooling = COOLING * light * (1 - light);
        const bare = 1 - coverage[pixel] / SAMPLES ** 2;
        data[3 * pixel] = (light - 2 * cooling) * data[3 * pixel] + bare * redOf(PAPER);
        data[3 * pixel + 1] = light * data[3 * pixel + 1] + bare * greenOf(PAPER);
        data[3 * pixel + 2] = (light + cooling) * data[3 * pixel + 2] + bare * blueOf(PAPER);
      }
      yield;
    }
  }

  /** Call once it is developed. */
  toPng(): Uint8Array {
    const { width, height, legend } = this.scene;
    const pixels = { width, height, data: this.data };
    if (legend) drawLegend(pixelCanvas(pixels), legend);
    return encode({ ...pixels, channels: 3 }, { zlib: { level: 4 } });
  }

  private resolve({ depths, colors, width }: Patch, firstSample: number, pixel: number): void {
    let red = 0;
    let green = 0;
    let blue = 0;
    let covered = 0;
    let farthest = Infinity;
    for (let start = firstSample; start < firstSample + SAMPLES * width; start += width) {
      for (let at = start; at < start + SAMPLES; at++) {
        if (depths[at] === -Infinity) continue;
        red += redOf(colors[at]);
        green += greenOf(colors[at]);
        blue += blueOf(colors[at]);
        covered++;
        if (depths[at] < farthest) farthest = depths[at];
      }
    }
    this.data[3 * pixel] = red / SAMPLES ** 2;
    this.data[3 * pixel + 1] = green / SAMPLES ** 2;
    this.data[3 * pixel + 2] = blue / SAMPLES ** 2;
    this.coverage[pixel] = covered;
    if (covered > 0) this.depths[pixel] = farthest / SAMPLES;
  }
}
