import { Growable, NONE } from '@meshpipe/core/internal';
import type { Chunk } from '../../chunks/chunk.js';
import { Front } from '../../chunks/front.js';
import type { Job } from '../../job.js';
import type { SplitPiece } from './halo-task.js';

/** Keys the copies of shared vertices. The first keeps its key, and the rest close with it. */
export class CopyKeys {
  /** For the key of a source, the range of its further copies' keys. */
  private readonly starts: Front;
  private readonly ends: Front;
  private firstFreeKey: number;

  constructor(job: Job, firstFreeKey: number) {
    this.starts = new Front(job);
    this.ends = new Front(job);
    this.firstFreeKey = firstFreeKey;
  }

  /** Call with every chunk, in order, and with what a kernel made of it. */
  next(chunk: Chunk, edited?: SplitPiece): Chunk {
    const { mesh, shared } = edited ?? chunk;
    const keys = edited ? this.keysOf(edited) : chunk.keys;
    return { mesh, shared, keys, closes: this.close(chunk.closes) };
  }

  dispose(): void {
    this.starts.dispose();
    this.ends.dispose();
  }

  private keysOf({ keys, ranks, copies }: SplitPiece): Float64Array {
    return keys.map((key, i) => (ranks[i] > 0 ? this.startOf(key, copies[i]) + ranks[i] - 1 : key));
  }

  private startOf(key: number, copies: number): number {
    const [known] = this.starts.recall(Float64Array.of(key));
    if (known !== NONE) return known;
    const start = this.firstFreeKey;
    this.firstFreeKey += copies - 1;
    this.starts.remember(key, start);
    this.ends.remember(key, this.firstFreeKey);
    return start;
  }

  private close(keys: Float64Array): Float64Array {
    const starts = this.starts.recall(keys);
    const ends = this.ends.recall(keys);
    const closes = new Growable(new Float64Array(keys.length));
    closes.append(keys);
    for (let i = 0; i < keys.length; i++) {
      for (let key = starts[i]; key < ends[i]; key++) closes.push(key);
    }
    this.starts.close(keys);
    this.ends.close(keys);
    return closes.view();
  }
}
