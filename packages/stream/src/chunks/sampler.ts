import { Growable, randomAt } from '@meshpipe/core/internal';

/** Enough to place the walls of thousands of regions. Even, so that samples pair up. */
const MOST_SAMPLES = 2 ** 18;

/**
 * An even sample of a sequence of points of unknown length, in fixed memory: one point at a random
 * place in each stretch. Picking at fixed places would see one column of a grid.
 */
export class Sampler {
  private readonly samples = new Growable(new Float64Array(3 * 64));
  private stretch: number;
  private seen = 0;
  private nextPick: number;

  /** @param stretch The fewest points for each sample. */
  constructor(stretch: number) {
    this.stretch = Math.max(1, Math.floor(stretch));
    this.nextPick = this.pickInStretch(0);
  }

  /** Passes `count` more points. Point `i` starts at `positions[3 * vertexOf(i)]`. */
  offer(count: number, positions: ArrayLike<number>, vertexOf: (point: number) => number): void {
    const { samples } = this;
    while (this.nextPick < this.seen + count) {
      const vertex = vertexOf(this.nextPick - this.seen);
      for (let axis = 0; axis < 3; axis++) samples.push(positions[3 * vertex + axis]);
      if (samples.length === 3 * MOST_SAMPLES) this.halve();
      this.nextPick = this.pickInStretch(samples.length / 3);
    }
    this.seen += count;
  }

  /** A copy of the sample. */
  points(): Float64Array {
    return this.samples.view().slice();
  }

  private pickInStretch(index: number): number {
    return index * this.stretch + Math.floor(randomAt(this.stretch, index) * this.stretch);
  }

  private halve(): void {
    const { values } = this.samples;
    for (let pair = 0; pair < MOST_SAMPLES / 2; pair++) {
      const kept = 2 * pair + (randomAt(-this.stretch, pair) < 0.5 ? 0 : 1);
      values.copyWithin(3 * pair, 3 * kept, 3 * kept + 3);
    }
    this.samples.length /= 2;
    this.stretch *= 2;
  }
}
