// Ambient occlusion from the depths of the pixels. Each pixel looks at pairs of opposite
// neighbours: on a plane one rises as much as the other falls, and in a hollow both rise.

const PAIRS = 6;
/** The pixels of a square this wide look in different directions, and are then averaged. */
const TILE = 4;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
/** How far a pixel looks, as a share of the picture's longer side. */
const REACH = 0.04;
const STRENGTH = 3.2;
const DARKEST = 0.25;
/** Steps in depth below this many pixels come from strokes, and cast no shade. */
const LEAST_RISE = 1;

export class Occlusion {
  private readonly depths: Float32Array;
  private readonly width: number;
  private readonly height: number;
  private readonly reach: number;
  /** x and y of each pair, for each pixel of the tile: together, a spiral. */
  private readonly offsets = new Int32Array(2 * PAIRS * TILE ** 2);
  /** From 0, open, to 255. */
  private readonly hidden: Uint8ClampedArray;

  constructor(depths: Float32Array, width: number, height: number) {
    this.depths = depths;
    this.width = width;
    this.height = height;
    this.reach = REACH * Math.max(width, height);
    this.hidden = new Uint8ClampedArray(depths.length);
    for (let i = 0; i < PAIRS * TILE ** 2; i++) {
      const radius = 1.5 + this.reach * (i / (PAIRS * TILE ** 2)) ** 1.4;
      const at = 2 * ((i % TILE ** 2) * PAIRS + Math.floor(i / TILE ** 2));
      this.offsets[at] = Math.round(radius * Math.cos(i * GOLDEN_ANGLE));
      this.offsets[at + 1] = Math.round(radius * Math.sin(i * GOLDEN_ANGLE));
    }
  }

  measureRow(y: number): void {
    const { depths, offsets, width } = this;
    for (let x = 0; x < width; x++) {
      const depth = depths[y * width + x];
      if (depth === -Infinity) continue;
      const first = 2 * PAIRS * ((y % TILE) * TILE + (x % TILE));
      let sum = 0;
      for (let at = first; at < first + 2 * PAIRS; at += 2) {
        const dx = offsets[at];
        const dy = offsets[at + 1];
        const ahead = this.depthAt(x + dx, y + dy) - depth - LEAST_RISE;
        const behind = this.depthAt(x - dx, y - dy) - depth - LEAST_RISE;
        sum += this.hollowness(ahead, behind, dx * dx + dy * dy);
      }
      this.hidden[y * width + x] = (255 * sum) / PAIRS;
    }
  }

  /** The share of the light that reaches a pixel of the mesh, once all rows are measured. */
  lightAt(x: number, y: number): number {
    const depth = this.depthAt(x, y);
    let sum = 0;
    let count = 0;
    for (let row = y - TILE / 2; row < y + TILE / 2; row++) {
      for (let column = x - TILE / 2; column < x + TILE / 2; column++) {
        if (!(Math.abs(this.depthAt(column, row) - depth) <= this.reach / 2)) continue;
        sum += this.hidden[row * this.width + column];
        count++;
      }
    }
    return DARKEST + (1 - DARKEST) * Math.exp((-STRENGTH * sum) / (255 * count));
  }

  /** The mean sine of the two slopes, which fades where the higher side is far in front. */
  private hollowness(ahead: number, behind: number, squaredRadius: number): number {
    if (!(ahead + behind > 0)) return 0;
    const sines =
      ahead / Math.sqrt(ahead * ahead + squaredRadius) +
      behind / Math.sqrt(behind * behind + squaredRadius);
    return sines / 2 / (1 + (Math.max(ahead, behind) / (4 * this.reach)) ** 2);
  }

  private depthAt(x: number, y: number): number {
    const isInside = x >= 0 && y >= 0 && x < this.width && y < this.height;
    return isInside ? this.depths[y * this.width + x] : -Infinity;
  }
}
