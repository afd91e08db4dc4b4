import { NONE, countVertices } from '@meshpipe/core/internal';
import type { Job } from '../job.js';
import type { Chunk } from './chunk.js';
import { Front } from './front.js';

export interface NumberedVertices {
  /** The stream-wide number of each vertex. */
  readonly numbers: Float64Array;
  /** 1 for each vertex that no earlier chunk held. */
  readonly owned: Uint8Array;
  readonly ownedCount: number;
}

/** Numbers the vertices of a stream 0, 1, 2, … in the order they first appear. */
export class VertexNumbering {
  count = 0;
  private readonly front: Front;

  constructor(job: Job) {
    this.front = new Front(job);
  }

  /** Call with every chunk, in order. */
  next({ mesh, shared, keys, closes }: Chunk): NumberedVertices {
    const numbers = new Float64Array(countVertices(mesh));
    const owned = new Uint8Array(numbers.length).fill(1);
    const known = this.front.recall(keys);
    for (let i = 0; i < keys.length; i++) {
      if (known[i] === NONE) continue;
      numbers[shared[i]] = known[i];
      owned[shared[i]] = 0;
    }
    const first = this.count;
    let next = first;
    for (let vertex = 0; vertex < numbers.length; vertex++) {
      if (owned[vertex]) numbers[vertex] = next++;
    }
    this.count = next;
    for (let i = 0; i < keys.length; i++) {
      if (known[i] === NONE) this.front.remember(keys[i], numbers[shared[i]]);
    }
    this.front.close(closes);
    return { numbers, owned, ownedCount: next - first };
  }
}

/** Counts the vertices of a stream, each shared one once. */
export class VertexCounter {
  count = 0;
  private readonly front: Front;

  constructor(job: Job) {
    this.front = new Front(job);
  }

  /** Call with every chunk, in order. Tells how many of its vertices an earlier one held. */
  next({ mesh, keys, closes }: Chunk): number {
    const known = this.front.recall(keys);
    let repeated = 0;
    for (let i = 0; i < keys.length; i++) {
      if (known[i] === NONE) this.front.remember(keys[i], 0);
      else repeated++;
    }
    this.front.close(closes);
    this.count += countVertices(mesh) - repeated;
    return repeated;
  }

  /** Frees it before its job ends. */
  dispose(): void {
    this.front.dispose();
  }
}
