import {
  blockLength,
  fixedCorners,
  indicesWhere,
  scatterRows,
  type CellBlock,
  type Mesh,
  keepSpecimen,
} from '@meshpipe/core/internal';
import { CELL_DECODERS } from '../cells/decoders.js';
import { damaged } from '../entropy/coder.js';
import { RangeDecoder } from '../entropy/range-decoder.js';
import { codeBody } from './body.js';
import { blankMesh, codeLayout, decodedBytes, leastLength, type Layout } from './layout.js';
import { FirstUse, inCodingOrder } from './order.js';
import { codeTurns } from './turns.js';

export interface DecodedPiece {
  readonly mesh: Mesh;
  /** The vertices that other pieces hold too, ascending. */
  readonly shared: Uint32Array;
}

function decodeLayout(decoder: RangeDecoder, length: number): Layout {
  const layout = codeLayout(decoder);
  if (length < leastLength(layout)) throw damaged('it claims more than it can hold');
  return layout;
}

/** Fills the indices of the leading block, and returns how many vertices they use. */
function decodeLead(decoder: RangeDecoder, layout: Layout, block: CellBlock | undefined): number {
  const codecs = (block && CELL_DECODERS[block.type]) ?? {};
  if (!block || !Object.hasOwn(codecs, layout.codec)) throw damaged('its codec is unknown');
  let indices = codecs[layout.codec](decoder, blockLength(block), layout.vertices);
  if (layout.hasOrder) {
    const corners = new Uint32Array(indices.length);
    codeTurns(decoder, corners, fixedCorners(block));
    scatterRows(indices, 1, corners, block.indices);
    indices = block.indices;
  }
  const numbering = new FirstUse(layout.vertices);
  numbering.rename(indices, block.indices);
  return numbering.count;
}

/** About how much memory the mesh of a coded piece takes. It reads only the first bytes. */
export function weighPiece(bytes: Uint8Array): number {
  return decodedBytes(decodeLayout(new RangeDecoder(bytes), bytes.length));
}

/**
 * Whatever the bytes, its time and memory are bounded by their number. Only a checksum tells every
 * change to them, and only `validateMesh` that the positions are finite and the names distinct.
 * @throws MeshpipeError for bytes that no encoder writes.
 */
export function decodePiece(bytes: Uint8Array): DecodedPiece {
  const decoder = new RangeDecoder(bytes);
  const layout = decodeLayout(decoder, bytes.length);
  const mesh = blankMesh(layout);
  const known = layout.codec === '' ? 0 : decodeLead(decoder, layout, inCodingOrder(mesh.cells)[0]);
  const shared = new Uint8Array(layout.vertices);
  codeBody(decoder, { layout, mesh, known, shared });
  if (bytes.length !== Math.max(decoder.bytesRead, leastLength(layout))) {
    throw damaged('it goes on after its end');
  }
  keepSpecimen(() => [new RangeDecoder(new Uint8Array(4)), new FirstUse(0)], decodePiece);
  return { mesh, shared: indicesWhere(shared) };
}
