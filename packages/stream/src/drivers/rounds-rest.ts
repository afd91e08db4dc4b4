// Cells that a kernel has finished with rest in the spool, so that a round costs only as much as
// the work that is left. The vertices that they share with the others keep their keys.
import {
  NONE,
  countVertices,
  findAttribute,
  indicesWhere,
  scratchAttribute,
  scratchName,
  unusedVertices,
  type Mesh,
} from '@meshpipe/core/internal';
import { soleChunk, type Chunk, type Piece } from '../chunks/chunk.js';
import { claimsOf } from '../chunks/piece-bins.js';
import { PieceStore } from '../chunks/piece-store.js';
import { recut } from '../chunks/recut.js';
import { splitPiece } from '../chunks/split.js';
import type { Job } from '../job.js';
import { Shelf } from '../spool/shelf.js';
import { Sorter } from '../spool/sorter.js';

/** An edited chunk in two parts. Their keys are vertices of the edited mesh. */
export interface Divided {
  readonly active?: Piece;
  readonly resting?: Piece;
}

/**
 * What a kernel returns in place of its mesh, to let some cells rest. Unused vertices rest too.
 * @param mesh The input's vertices keep their indices in it.
 * @param isActive For each cell, block after block. A constraint must go with one of its hosts.
 */
export function divideChunk(mesh: Mesh, locked: Uint8Array, isActive: Uint8Array): Divided {
  const shared = indicesWhere(locked);
  const unused = unusedVertices(mesh);
  const partOf = new Uint32Array(isActive.length + unused.length);
  partOf.set(isActive);
  const piece = { mesh, shared, keys: new Float64Array(shared) };
  const parts = splitPiece(piece, { unused, partOf, partCount: 2 }, 0);
  return {
    resting: parts.find(({ part }) => part === 0),
    active: parts.find(({ part }) => part === 1),
  };
}

const BESIDE_REST = 'beside rest';

/**
 * Not 0 at each vertex that `divideBesideRest` has left beside a resting cell. Though it is locked,
 * no work waits on that side of it.
 * @param length That of the result: the vertices of the edited mesh.
 */
export function besideRest(chunk: Mesh, length: number): Uint8Array {
  const flags = new Uint8Array(length);
  flags.set(findAttribute(chunk.vertexAttributes, scratchName(BESIDE_REST))?.values ?? []);
  return flags;
}

/**
 * `divideChunk`, with flags for `besideRest` in the next round.
 * @param isBesideRest Those that are known, and the corners of the cells that now rest.
 */
export function divideBesideRest(
  mesh: Mesh,
  locked: Uint8Array,
  isActive: Uint8Array,
  isBesideRest: Uint8Array,
): Divided {
  const { active, resting } = divideChunk(mesh, locked, isActive);
  if (!active) return { resting };
  const { shared, keys } = active;
  const flags = new Uint8Array(countVertices(active.mesh));
  for (let i = 0; i < shared.length; i++) flags[shared[i]] = isBesideRest[keys[i]];
  const others = active.mesh.vertexAttributes.filter(
    ({ name }) => name !== scratchName(BESIDE_REST),
  );
  const vertexAttributes = [...others, scratchAttribute(BESIDE_REST, 1, flags)];
  return { active: { ...active, mesh: { ...active.mesh, vertexAttributes } }, resting };
}

export class RestingPieces {
  private readonly job: Job;
  private readonly store: PieceStore;
  /** A copy of each piece's keys, which can be read without its mesh. */
  private readonly keysOfPiece: Shelf<Float64Array>;
  /** The store cannot drop a piece, so these are skipped. */
  private readonly woken = new Set<number>();

  constructor(job: Job) {
    this.job = job;
    this.store = new PieceStore(job);
    this.keysOfPiece = new Shelf(job);
  }

  get isEmpty(): boolean {
    return this.woken.size === this.keysOfPiece.length;
  }

  get firstFreeKey(): number {
    return this.store.firstFreeKey;
  }

  /** Stores the parts of a chunk that had these keys: one here, and the other in `others`. */
  add(before: Omit<Piece, 'mesh'>, { active, resting }: Divided, others: PieceStore): void {
    const { firstFreeKey } = others;
    const keyOf = new Map(Array.from(before.shared, (vertex, i) => [vertex, before.keys[i]]));
    const rekeyed = ({ mesh, shared, keys }: Piece): Piece => {
      return { mesh, shared, keys: keys.map((at) => keyOf.get(at) ?? firstFreeKey + at) };
    };
    if (active) others.add(rekeyed(active));
    if (resting) {
      const piece = rekeyed(resting);
      this.store.add(piece);
      this.keysOfPiece.push(piece.keys);
    }
    others.firstFreeKey = Math.max(others.firstFreeKey, this.firstFreeKey);
  }

  *keys(): Generator<Float64Array> {
    for (let index = 0; index < this.keysOfPiece.length; index++) {
      if (!this.woken.has(index)) yield this.keysOfPiece.get(index);
    }
  }

  /** Moves to `others` each piece that shares a vertex with them. */
  async wakeNeighbours(others: PieceStore): Promise<void> {
    const holders = new Sorter(this.job, 2, 2);
    for (const { keys } of others.pieces.borrow()) holders.add(claimsOf(keys, NONE));
    for (let index = 0; index < this.keysOfPiece.length; index++) {
      holders.add(claimsOf(this.keysOfPiece.get(index), index));
    }
    for await (const rows of holders.grouped()) {
      for (let at = 0, activeKey = NONE; at < rows.length; at += 2) {
        const holder = rows[at + 1];
        if (holder === NONE) activeKey = rows[at];
        if (holder === NONE || rows[at] !== activeKey || this.woken.has(holder)) continue;
        this.woken.add(holder);
        others.add(this.store.pieces.get(holder));
        await this.job.checkpoint();
      }
    }
  }

  /** One stream of these pieces and the `others`. It consumes the others. */
  rejoin(others: PieceStore, dimensions?: number): AsyncGenerator<Chunk> {
    const { store, woken } = this;
    store.metadata = others.metadata;
    for (const { mesh, shared, keys } of others.pieces.borrow()) store.add({ mesh, shared, keys });
    others.dispose();
    const rekey = (piece: Piece, index: number): Piece => (woken.has(index) ? soleChunk() : piece);
    return recut(this.job, store, { rekey, dimensions });
  }

  dispose(): void {
    this.store.dispose();
    this.keysOfPiece.dispose();
  }
}
