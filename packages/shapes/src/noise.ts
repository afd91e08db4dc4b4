import { hash32, randomAt } from '@meshpipe/core/internal';

const DIRECTIONS = 256;
const COSINES = Float64Array.from({ length: DIRECTIONS }, (_, i) =>
  Math.cos((2 * Math.PI * i) / DIRECTIONS),
);
const SINES = COSINES.map((_, i) => COSINES[(i + (3 * DIRECTIONS) / 4) % DIRECTIONS]);

/** From 0 to 1, with no slope and no curvature at either end. */
const ease = (t: number): number => t * t * t * (t * (6 * t - 15) + 10);

/** Gradient noise between about -0.7 and 0.7, on a lattice that the seed turns and shifts. */
export class Noise {
  private readonly salt: number;
  private readonly cos: number;
  private readonly sin: number;
  private readonly shiftU: number;
  private readonly shiftV: number;

  /** @param layer Layers of one seed are independent. */
  constructor(seed: number, layer: number, frequency: number) {
    const random = (k: number): number => randomAt(seed, 4 * layer + k);
    this.salt = (random(0) * 2 ** 32) | 0;
    this.cos = frequency * Math.cos(2 * Math.PI * random(1));
    this.sin = frequency * Math.sin(2 * Math.PI * random(1));
    this.shiftU = random(2);
    this.shiftV = random(3);
  }

  /** A row at a time, because neighbours mostly lie in one square of the lattice. */
  sampleRow(xs: Float64Array, y: number, values: Float64Array): void {
    const { cos, sin } = this;
    const startU = this.shiftU - sin * y;
    const startV = this.shiftV + cos * y;
    for (let i = 0; i < xs.length;) {
      const left = Math.floor(startU + cos * xs[i]);
      const bottom = Math.floor(startV + sin * xs[i]);
      const a = this.directionAt(left, bottom);
      const b = this.directionAt(left + 1, bottom);
      const c = this.directionAt(left, bottom + 1);
      const d = this.directionAt(left + 1, bottom + 1);
      for (; i < xs.length; i++) {
        const u = startU + cos * xs[i];
        const v = startV + sin * xs[i];
        if (u < left || u >= left + 1 || v < bottom || v >= bottom + 1) break;
        const s = u - left;
        const t = v - bottom;
        const fromA = COSINES[a] * s + SINES[a] * t;
        const fromB = COSINES[b] * (s - 1) + SINES[b] * t;
        const fromC = COSINES[c] * s + SINES[c] * (t - 1);
        const fromD = COSINES[d] * (s - 1) + SINES[d] * (t - 1);
        const across = ease(s);
        const below = fromA + across * (fromB - fromA);
        values[i] = below + ease(t) * (fromC + across * (fromD - fromC) - below);
      }
    }
  }

  private directionAt(column: number, row: number): number {
    return hash32(this.salt ^ column ^ Math.imul(row, 0x9e3779b1)) & (DIRECTIONS - 1);
  }
}
