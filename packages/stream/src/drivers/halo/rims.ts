// The rim of a chunk is its cells that have a shared vertex. Other chunks see them as ghosts.
import {
  GHOST,
  Growable,
  KeyIndex,
  MeshCutter,
  blockLength,
  countCells,
  fixedCorners,
  gatherRows,
  withCellScratch,
  type CellBlock,
} from '@meshpipe/core/internal';
import { followEdit, sharedFlags, type Piece } from '../../chunks/chunk.js';
import { deliver } from '../../spool/buckets.js';
import { defineTask } from '../../tasks/task.js';

/** What one chunk shows to another. */
export interface Ghosts extends Piece {
  /** Whether the chunk that shows them comes first in the stream. */
  readonly isEarlier: boolean;
}

function cellsAt(block: CellBlock, isFlagged: Uint8Array): Uint32Array {
  const { indices, offsets } = block;
  const corners = fixedCorners(block);
  const count = blockLength(block);
  const found = new Growable(new Uint32Array(64));
  for (let cell = 0, corner = 0; cell < count; cell++) {
    const end = offsets ? offsets[cell + 1] : corner + corners;
    let flag = 0;
    for (; corner < end; corner++) flag |= isFlagged[indices[corner]];
    if (flag) found.push(cell);
  }
  return found.view();
}

/** Some vertices of a piece, and the cells at them. */
function around(piece: Piece, vertices: Uint32Array): Piece {
  const isFlagged = sharedFlags({ ...piece, shared: vertices });
  const chosen = piece.mesh.cells.map((block) => cellsAt(block, isFlagged));
  return followEdit(piece, new MeshCutter(piece.mesh).cut(chosen, vertices));
}

export function rimOf(chunk: Piece): Piece {
  const rim = around(chunk, chunk.shared);
  const mesh = withCellScratch(rim.mesh, GHOST, new Uint8Array(countCells(rim.mesh)).fill(1));
  return { ...rim, mesh };
}

/** A link is a chunk, another chunk, and a key that both hold. */
export const LINK_WIDTH = 3;

/** Cuts a rim into the ghosts of each neighbour. The links are its chunk's, sorted. */
export const showRim = defineTask(
  import.meta.url,
  'showRim',
  ({ rim, links }: { rim: Piece; links: Float64Array }) => {
    const index = KeyIndex.of(rim.keys);
    const deliveries = [];
    for (let at = 0; at < links.length;) {
      const neighbour = links[at + 1];
      const places = new Growable(new Uint32Array(64));
      for (; at < links.length && links[at + 1] === neighbour; at += LINK_WIDTH) {
        places.push(index.find(links[at + 2]));
      }
      const ghosts = around(rim, gatherRows(rim.shared, 1, places.view()));
      deliveries.push(deliver<Ghosts>(neighbour, { ...ghosts, isEarlier: links[0] < neighbour }));
    }
    return deliveries;
  },
);
