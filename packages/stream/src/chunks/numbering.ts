import {
  CellNumbering,
  NONE,
  countVertices,
  gatherRows,
  scatterRows,
} from '@meshpipe/core/internal';
import type { Job } from '../job.js';
import type { Sequence } from '../sequences.js';
import type { Chunk } from './chunk.js';
import { Front } from './front.js';

export interface NumberedVertices {
  /** The stream-wide number of each vertex. */
  readonly numbers: Float64Array;
  /** 1 for each vertex that no earlier chunk held. */
  readonly owned: Uint8Array;
  readonly ownedCount: number;
}

/** Numbers and flags the vertices that have NONE. Returns the next free number. */
function numberNew(numbers: Float64Array, isNew: Uint8Array, first: number): number {
  let next = first;
  for (let vertex = 0; vertex < numbers.length; vertex++) {
    if (numbers[vertex] !== NONE) continue;
    numbers[vertex] = next++;
    isNew[vertex] = 1;
  }
  return next;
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
    const known = this.front.recall(keys);
    const numbers = new Float64Array(countVertices(mesh)).fill(NONE);
    scatterRows(known, 1, shared, numbers);
    const owned = new Uint8Array(numbers.length);
    const first = this.count;
    this.count = numberNew(numbers, owned, first);
    this.front.rememberNew(keys, known, gatherRows(numbers, 1, shared));
    this.front.close(closes);
    return { numbers, owned, ownedCount: this.count - first };
  }
}

/** Gives the vertices and the cells the stream's own order, in place of any that they carry. */
export async function* numberChunks(job: Job, chunks: Sequence<Chunk>): AsyncGenerator<Chunk> {
  const vertices = new VertexNumbering(job);
  const numbering = new CellNumbering();
  for await (const chunk of chunks) {
    const cells = chunk.mesh.cells.map((block) => numbering.next(block));
    yield { ...chunk, mesh: { ...chunk.mesh, vertexNumbers: vertices.next(chunk).numbers, cells } };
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
    // Any value marks a key as seen.
    const repeated = keys.length - this.front.rememberNew(keys, this.front.recall(keys), keys);
    this.front.close(closes);
    this.count += countVertices(mesh) - repeated;
    return repeated;
  }

  /** Frees it before its job ends. */
  dispose(): void {
    this.front.dispose();
  }
}
