import { gatherRows } from '@meshpipe/core/internal';
import { damaged } from '../../entropy/coder.js';
import { codeSparseFlags } from '../../entropy/flags.js';
import type { CellDecoder } from '../codec.js';
import * as tables from './tables.js';

/** Undoes `orienting`. */
export function flipping(decode: CellDecoder): CellDecoder {
  return (decoder, cellCount, vertexCount) => {
    const indices = decode(decoder, cellCount, vertexCount);
    if (!tables.codeHasFlips(decoder)) return indices;
    return tables.turnOver(indices, codeSparseFlags(decoder, new Uint8Array(cellCount)));
  };
}

/** Undoes `cutting`. */
export function welding(decode: CellDecoder): CellDecoder {
  return (decoder, cellCount, vertexCount) => {
    const fans = decode(decoder, cellCount, 3 * cellCount);
    const { length } = tables.numberByFirstUse(fans, 3 * cellCount);
    return gatherRows(tables.codeWelds(decoder, new Uint32Array(length), vertexCount), 1, fans);
  };
}

/** Undoes `filling`. It takes any count of vertices from three for each triangle up. */
export function opening(decode: CellDecoder): CellDecoder {
  return (decoder, cellCount) => {
    const closedCount = cellCount + tables.codeDummyCount(decoder, cellCount);
    const closed = decode(decoder, closedCount, 3 * closedCount);
    const { length } = tables.numberByFirstUse(closed, 3 * closedCount);
    const isDummy = codeSparseFlags(decoder, new Uint8Array(length));
    const indices = tables.dropDummies(closed, closed, isDummy);
    if (indices.length !== 3 * cellCount) throw damaged('its holes do not add up');
    tables.numberByFirstUse(indices, length);
    return indices;
  };
}
