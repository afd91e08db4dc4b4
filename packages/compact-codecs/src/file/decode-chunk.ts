import {
  concatArrays,
  findNonFinite,
  gatherRows,
  indicesWhere,
  scatterRows,
} from '@meshpipe/core/internal';
import { damagedFrame, type Chunk, type Frame } from '@meshpipe/stream/internal/portable';
import { damaged } from '../entropy/coder.js';
import { RangeDecoder } from '../entropy/range-decoder.js';
import { decodePiece } from '../piece/decode.js';
import { byPosition, codeLinks } from './links.js';

/** The fields of a chunk's frame. */
export interface CodedChunk {
  readonly piece: Uint8Array;
  readonly links: Uint8Array;
}

export interface CodedFrame extends CodedChunk {
  readonly start: number;
}

export function codedFrameOf({ start, fields }: Frame): CodedFrame {
  const { piece, links } = fields as Partial<CodedChunk>;
  if (piece instanceof Uint8Array && links instanceof Uint8Array) return { start, piece, links };
  throw damagedFrame(start, 'it lacks its piece or its links');
}

/** Whatever the bytes, its arrays agree with each other. Its names and keys may repeat. */
export function decodeChunk({ piece, links }: CodedChunk): Chunk {
  const { mesh, shared } = decodePiece(piece);
  if (findNonFinite(mesh.positions) >= 0) throw damaged('a position is not finite');
  const decoder = new RangeDecoder(links);
  const { keys, isClosed, others } = codeLinks(decoder, {
    keys: new Float64Array(shared.length),
    isClosed: new Uint8Array(shared.length),
    others: new Float64Array(0),
  });
  if (decoder.bytesRead !== links.length) throw damaged('its links go on after their end');
  const closes = concatArrays([gatherRows(keys, 1, indicesWhere(isClosed)), others]);
  const chunk = { mesh, shared, keys: new Float64Array(keys.length), closes };
  scatterRows(keys, 1, byPosition(mesh.positions, shared), chunk.keys);
  return chunk;
}
