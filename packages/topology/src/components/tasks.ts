import { concatArrays, findAttribute, type Mesh } from '@meshpipe/core/internal';
import { hasSolids } from '@meshpipe/geometry/internal';
import {
  defineTask,
  followEdit,
  keyOfEachVertex,
  splitPiece,
  type Chunk,
  type Part,
  type Piece,
  type PieceClasses,
} from '@meshpipe/stream/internal';
import { cellNumbersOf } from '../orient/patches.js';
import { COMPONENT, applyLabels, withoutLabel } from './components-mesh.js';
import { connectCells } from './connect.js';
import { measureComponents } from './measures.js';
import type { Connection } from './options.js';

interface Input {
  readonly chunk: Chunk;
  readonly by?: Connection;
}

const connect = ({ chunk, by }: Input) => connectCells(chunk.mesh, by, keyOfEachVertex(chunk));

/** The facets of a hexahedron have 24 sides. */
const memory = ({ chunk, by }: Input, inputBytes: number): number =>
  (by === 'edge' && hasSolids(chunk.mesh) ? 24 : 6) * inputBytes;

export const measureChunk = defineTask(
  import.meta.url,
  'measureChunk',
  (input: Input & { firstCell: number }): PieceClasses => {
    const { mesh } = input.chunk;
    const classes = connect(input);
    const values = measureComponents(mesh, classes, cellNumbersOf(mesh, input.firstCell));
    return {
      count: classes.count,
      openCount: classes.openCount,
      contacts: classes.contacts,
      values,
    };
  },
  memory,
);

export const labelChunk = defineTask(
  import.meta.url,
  'labelChunk',
  (input: Input & { labels: Float64Array; drops: boolean }): Chunk => {
    const { chunk, labels, drops } = input;
    const edited = applyLabels(chunk.mesh, connect(input).classOf, labels, drops);
    return { ...followEdit(chunk, edited), closes: chunk.closes };
  },
  memory,
);

function labelsOf({ cells }: Mesh): Uint32Array {
  const labels = cells.map((block) => findAttribute(block.cellAttributes, COMPONENT)?.values ?? []);
  return concatArrays([new Uint32Array(0), ...labels.map((values) => new Uint32Array(values))]);
}

/** Takes a labelled chunk without numbers, and leaves its labels and unused vertices out. */
export const splitByLabel = defineTask(
  import.meta.url,
  'splitByLabel',
  (input: { piece: Piece; partCount: number; firstFreeKey: number }): Part[] => {
    const { piece, partCount, firstFreeKey } = input;
    const division = { unused: new Uint32Array(0), partOf: labelsOf(piece.mesh), partCount };
    const mesh = { ...piece.mesh, cells: piece.mesh.cells.map(withoutLabel) };
    return splitPiece({ ...piece, mesh }, division, firstFreeKey);
  },
);
