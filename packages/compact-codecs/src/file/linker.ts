import { KeyIndex, NONE, keepSpecimen } from '@meshpipe/core/internal';
import type { ChunkRecord } from '@meshpipe/stream/internal/portable';
import { IntegerModel } from '../entropy/integer-model.js';
import { RangeEncoder } from '../entropy/range-encoder.js';
import type { CodedChunk } from './decode-chunk.js';
import type { EncodedChunk } from './encode-chunk.js';
import { codeLinks } from './links.js';

/** A number for each open key. A stream's `Front` is one. */
export interface KeyMemory {
  /** NONE for a key that is new. */
  recall(keys: Float64Array): Float64Array;
  remember(key: number, value: number): void;
  close(keys: Float64Array): void;
}

export interface LinkedChunk extends ChunkRecord {
  readonly fields: CodedChunk;
}

/** Gives keys anew, from 0 in the order of the file, and codes the links of each chunk. */
export class Linker {
  private readonly memory: KeyMemory;
  private nextKey = 0;

  constructor(memory: KeyMemory) {
    this.memory = memory;
  }

  /** Call with every chunk, in order. */
  next(chunk: EncodedChunk, closes: Float64Array): LinkedChunk {
    const { memory, nextKey } = this;
    const keys = memory.recall(chunk.keys);
    for (let i = 0; i < keys.length; i++) {
      if (keys[i] === NONE) memory.remember(chunk.keys[i], (keys[i] = this.nextKey++));
    }
    const closed = memory.recall(closes).filter((key) => key !== NONE);
    memory.close(closes);

    const [isHeld, isClosing] = [KeyIndex.of(keys), KeyIndex.of(closed)];
    const encoder = new RangeEncoder();
    codeLinks(encoder, {
      keys,
      isClosed: Uint8Array.from(keys, (key) => Number(isClosing.has(key))),
      others: closed.filter((key) => !isHeld.has(key)).sort(),
    });
    keepSpecimen(() => [new RangeEncoder(), new IntegerModel()], Linker);
    const repeated = keys.length - (this.nextKey - nextKey);
    const { piece, box, vertices, cells } = chunk;
    return {
      fields: { piece, links: encoder.finish() },
      box,
      vertices: vertices - repeated,
      cells,
    };
  }
}
