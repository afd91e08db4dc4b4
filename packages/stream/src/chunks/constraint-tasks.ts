// The steps of constraints.ts that look at a chunk's cells.
import {
  Growable,
  KeyIndex,
  NONE,
  blockLength,
  cornerOffsets,
  countCells,
  dimensionOf,
  gatherRows,
  indicesWhere,
  renameVertices,
  selectCells,
  unusedVertices,
  type CellBlock,
} from '@meshpipe/core/internal';
import { unpackAll, type Packed } from '../parcel.js';
import { deliver } from '../spool/buckets.js';
import { defineTask } from '../tasks/task.js';
import { keyOfEachVertex, sharedFlags, type Chunk, type Piece } from './chunk.js';
import { HostFinder } from './hosts.js';
import { joinPieces } from './join.js';
import { splitChunk, splitPiece, type SplitOptions } from './split.js';
import { keepCells, splitByBlock } from './stars.js';

/** Cells of the chunk `home` that may bound a cell of another one. */
export interface Offer {
  readonly home: number;
  /** Indices count into `keys`, and `cellNumbers` are the cells' places in their chunk. */
  readonly blocks: readonly CellBlock[];
  readonly keys: Float64Array;
}

/** 1 for each cell whose vertices are all flagged. */
function cellsWithin(block: CellBlock, vertexFlags: Uint8Array): Uint8Array {
  const offsets = cornerOffsets(block);
  const isWithin = new Uint8Array(blockLength(block)).fill(1);
  for (let cell = 0; cell < isWithin.length; cell++) {
    for (let at = offsets[cell]; at < offsets[cell + 1]; at++) {
      isWithin[cell] &= vertexFlags[block.indices[at]];
    }
  }
  return isWithin;
}

/** The cells below `topDimension` whose vertices are all shared. */
export function offerOf(piece: Piece, home: number, topDimension: number): Offer {
  const isShared = sharedFlags(piece);
  const isOffered = new Uint8Array(countCells(piece.mesh));
  splitByBlock(piece.mesh, isOffered).forEach((flags, i) => {
    const block = piece.mesh.cells[i];
    if (dimensionOf(block.type) < topDimension) flags.set(cellsWithin(block, isShared));
  });
  const { mesh, sources } = keepCells(piece.mesh, isOffered);
  const places = new Float64Array(indicesWhere(isOffered));
  let end = 0;
  const blocks = mesh.cells.map((block) => ({
    ...block,
    cellNumbers: places.subarray(end, (end += blockLength(block))),
  }));
  return { home, blocks, keys: gatherRows(keyOfEachVertex(piece), 1, sources) };
}

/** The offered cells whose vertices the piece all holds, over those vertices. */
export function visitorsOf({ shared, keys }: Piece, offer: Offer): CellBlock[] {
  const held = KeyIndex.of(keys);
  const isHeld = Uint8Array.from(offer.keys, (key) => Number(held.has(key)));
  const renamed = Uint32Array.from(offer.keys, (key) => shared[held.find(key)] ?? 0);
  return offer.blocks.map((block) =>
    renameVertices(selectCells(block, indicesWhere(cellsWithin(block, isHeld))), renamed),
  );
}

/** A bid is a cell's chunk, its place there, a rank, and the bidder. The least rank wins. */
export const BID_WIDTH = 4;

/** A host of a higher dimension wins, and among equals the one at home. */
export const bidForCells = defineTask(
  import.meta.url,
  'bidForCells',
  ({ piece, bidder, offers }: { piece: Piece; bidder: number; offers: Packed<Offer> }) => {
    const finder = new HostFinder(piece.mesh);
    const bids = new Growable(new Float64Array(64));
    for (const offer of unpackAll(offers)) {
      for (const block of visitorsOf(piece, offer)) {
        const places = block.cellNumbers as Float64Array;
        finder.hostsOf(block).forEach((host, cell) => {
          if (host === NONE) return;
          const rank = -2 * finder.dimensions[host] - Number(offer.home === bidder);
          bids.append([offer.home, places[cell], rank, bidder]);
        });
      }
    }
    return bids.view();
  },
);

interface SendInput {
  readonly piece: Piece;
  readonly home: number;
  readonly chunkCount: number;
  /** Pairs of a cell and the chunk that it moves to. */
  readonly moves: Float64Array;
}

export const sendCells = defineTask(import.meta.url, 'sendCells', (input: SendInput) => {
  const { piece, moves } = input;
  const unused = unusedVertices(piece.mesh);
  const partOf = new Uint32Array(countCells(piece.mesh) + unused.length).fill(input.home);
  for (let at = 0; at < moves.length; at += 2) partOf[moves[at]] = moves[at + 1];
  // Every vertex of a cell that moves has a key, so no new one is made.
  const parts = splitPiece(piece, { unused, partOf, partCount: input.chunkCount }, 0);
  return parts.map(({ part, mesh, shared, keys }) => deliver<Piece>(part, { mesh, shared, keys }));
});

interface ReceiveInput extends SplitOptions {
  readonly chunk: Chunk;
  /** Whether the cells that stay are among the arrivals. */
  readonly wasSent: boolean;
  readonly arrivals: Packed<Piece>;
}

/** A chunk that has lost every cell still has its metadata, its precision and its numbers. */
function emptied({ mesh }: Piece): Piece {
  const none = keepCells(mesh, new Uint8Array(countCells(mesh)));
  return { mesh: none.mesh, shared: new Uint32Array(0), keys: new Float64Array(0) };
}

export const receiveCells = defineTask(
  import.meta.url,
  'receiveCells',
  (input: ReceiveInput): Chunk[] => {
    const { chunk, wasSent, arrivals } = input;
    if (!wasSent && arrivals.length === 0) return [chunk];
    const piece = joinPieces(
      [wasSent ? emptied(chunk) : chunk, ...unpackAll(arrivals)],
      () => true,
    );
    return splitChunk({ ...piece, closes: chunk.closes }, input);
  },
);
