import { Growable, eachGroup, gatherRows, type Metadata } from '@meshpipe/core/internal';
import type { Job } from '../job.js';
import { unpackAll } from '../parcel.js';
import { Buckets } from '../spool/buckets.js';
import { Sorter } from '../spool/sorter.js';
import { keyOfEachVertex, pieceOf, type Chunk, type Piece } from './chunk.js';
import { PieceStore } from './piece-store.js';
import { recut } from './recut.js';

/** How many keys are collected before they go to their pieces. */
const KEYS_PER_BATCH = 2 ** 16;

/** New vertices that other pieces may make too. Each piece must give one the same bits. */
export interface Names {
  readonly vertices: Uint32Array;
  /** The same for every piece. */
  readonly width: number;
  /** `width` numbers for each of `vertices`, such as its parents or a lattice edge. */
  readonly tuples: Float64Array;
}

export interface NamedPiece extends Piece {
  readonly names?: Names;
}

/** Rows of a tuple, a piece and a vertex. */
function nameRows({ vertices, width, tuples }: Names, piece: number): Float64Array {
  const rows = new Float64Array(vertices.length * (width + 2));
  for (let i = 0, at = 0; i < vertices.length; i++) {
    for (let k = 0; k < width; k++) rows[at++] = tuples[i * width + k];
    rows[at++] = piece;
    rows[at++] = vertices[i];
  }
  return rows;
}

/** Makes a stream of loose pieces, in which equal keys and equal names are one vertex. */
export class Assembly {
  private readonly job: Job;
  private readonly store: PieceStore;
  private names: Sorter | undefined;
  private width = 0;

  constructor(job: Job, metadata?: Metadata) {
    this.job = job;
    this.store = new PieceStore(job, metadata);
  }

  /** Stores a copy. */
  add({ mesh, shared, keys, names }: NamedPiece): void {
    if (names) {
      this.width ||= names.width;
      if (names.width !== this.width) throw new Error('all names must have the same width');
      this.names ??= new Sorter(this.job, this.width + 2, this.width);
      this.names.add(nameRows(names, this.store.pieces.length));
    }
    this.store.add({ mesh, shared, keys });
  }

  /** Compact chunks of all the pieces. It frees the assembly. See `recut` for `dimensions`. */
  async *chunks(dimensions?: number): AsyncGenerator<Chunk> {
    if (!this.names) return yield* recut(this.job, this.store, { dimensions });
    const keysOf = await this.keyNames(this.names);
    const rekey = (piece: Piece, index: number): Piece => {
      const keyOf = keyOfEachVertex(piece);
      for (const pairs of unpackAll(keysOf.read(index))) {
        for (let at = 0; at < pairs.length; at += 2) keyOf[pairs[at]] = pairs[at + 1];
      }
      return pieceOf(piece.mesh, keyOf);
    };
    yield* recut(this.job, this.store, { dimensions, rekey });
    keysOf.dispose();
  }

  /** For each piece, pairs of a vertex and its new key. */
  private async keyNames(names: Sorter): Promise<Buckets<Float64Array>> {
    const { width, store } = this;
    const keysOf = new Buckets<Float64Array>(this.job);
    const pieces = new Growable(new Uint32Array(64));
    const pairs = new Growable(new Float64Array(64));
    function flush(): void {
      for (const [piece, members] of eachGroup(pieces.view(), store.pieces.length)) {
        keysOf.add(piece, gatherRows(pairs.values, 2, members));
      }
      pieces.length = 0;
      pairs.length = 0;
    }
    const tuple = new Float64Array(width).fill(NaN);
    for await (const rows of names.sorted()) {
      for (let at = 0; at < rows.length; at += width + 2) {
        let same = 0;
        while (same < width && tuple[same] === rows[at + same]) same++;
        if (same < width) store.firstFreeKey++;
        for (let k = same; k < width; k++) tuple[k] = rows[at + k];
        pieces.push(rows[at + width]);
        pairs.push(rows[at + width + 1]);
        pairs.push(store.firstFreeKey - 1);
      }
      if (pieces.length >= KEYS_PER_BATCH) flush();
    }
    flush();
    return keysOf;
  }
}
