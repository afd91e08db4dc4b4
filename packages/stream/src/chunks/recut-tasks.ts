import { KeyIndex, concatArrays, unusedVertices } from '@meshpipe/core/internal';
import { nest, unpackAll, type Packed } from '../parcel.js';
import { defineTask } from '../tasks/task.js';
import type { Chunk, Piece } from './chunk.js';
import type { Consignment } from './chunker-tasks.js';
import { elementCentres, flattenPoints, turnPoints } from './elements.js';
import { joinPieces } from './join.js';
import { locatePoints, type Partition } from './partition.js';
import { splitChunk, splitPiece, type SplitOptions } from './split.js';

interface ScatterInput {
  readonly piece: Piece;
  readonly partition: Partition;
  readonly turn: number;
  readonly dimensions?: number;
  readonly firstFreeKey: number;
}

export const scatterPiece = defineTask(
  import.meta.url,
  'scatterPiece',
  (input: ScatterInput): (Consignment<Piece> & { keys: Float64Array })[] => {
    const { piece, partition, dimensions = 3 } = input;
    const unused = unusedVertices(piece.mesh);
    const places = flattenPoints(elementCentres(piece.mesh, unused), dimensions);
    const centres = turnPoints(places, input.turn);
    const partOf = locatePoints(partition, centres);
    const division = { unused, partOf, partCount: partition.planes.length };
    return splitPiece(piece, division, input.firstFreeKey).map(({ part, elements, ...rest }) => ({
      region: part,
      elements,
      keys: rest.keys,
      parcel: nest(rest),
    }));
  },
);

/** Keys of a bin that other bins hold too. */
export interface SharedKeys {
  readonly open: Float64Array;
  /** Those that no later bin holds. */
  readonly closing: Float64Array;
}

interface GatherInput extends SplitOptions {
  readonly pieces: Packed<Piece>;
  readonly sharedKeys: Packed<SharedKeys>;
}

export const gatherBin = defineTask(import.meta.url, 'gatherBin', (input: GatherInput): Chunk[] => {
  const lists = unpackAll(input.sharedKeys);
  const closes = concatArrays([new Float64Array(0), ...lists.map(({ closing }) => closing)]);
  const shared = KeyIndex.of(concatArrays([closes, ...lists.map(({ open }) => open)]));
  const piece = joinPieces(unpackAll(input.pieces), (key) => shared.has(key));
  return splitChunk({ ...piece, closes }, input);
});
