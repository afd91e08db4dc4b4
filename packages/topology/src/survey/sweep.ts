// The tasks of the survey. The cells at a seam vertex go round again until one piece has them all.
import {
  blockLength,
  createAttribute,
  findAttribute,
  scratchAttribute,
  scratchName,
  cornerOffsets,
  countCells,
  indicesWhere,
  type Mesh,
} from '@meshpipe/core/internal';
import { hasSolids } from '@meshpipe/geometry/internal';
import {
  defineRingSweep,
  defineSweep,
  keepCells,
  type Carried,
  type SweepPiece,
} from '@meshpipe/stream/internal';
import { markFaultsMesh } from './marks.js';
import { surveyPiece, type PieceSurvey, type SurveySettings } from './piece.js';
import { DUE, SEAM, Standing } from './standing.js';

/** 1 for a vertex that several chunks hold. */
const IS_SEAM = 'seam';
/** Above 0 until a vertex has been due. It is a sum, so it is whole only where none is open. */
const WAITS = 'waits';

/** The facets of a hexahedron have 24 sides, and each has a dozen numbers. */
const SOLID_EXPANSION = 40;
const FACE_EXPANSION = 10;

function memory({ piece }: { piece: { mesh: Mesh } }, inputBytes: number): number {
  return (hasSolids(piece.mesh) ? SOLID_EXPANSION : FACE_EXPANSION) * inputBytes;
}

function flagCellsAt(
  indices: Uint32Array,
  offsets: Uint32Array,
  flags: Uint8Array,
  isAt: Uint8Array,
) {
  for (let at = 0, cell = 0; at < indices.length; at++) {
    if (flags[indices[at]] === 0) continue;
    while (offsets[cell + 1] <= at) cell++;
    isAt[cell] = 1;
  }
}

/** 1 for each cell, block after block, with a flagged corner. */
function cellsAt(mesh: Mesh, flags: Uint8Array): Uint8Array {
  const isAt = new Uint8Array(countCells(mesh));
  let first = 0;
  for (const block of mesh.cells) {
    flagCellsAt(block.indices, cornerOffsets(block), flags, isAt.subarray(first));
    first += blockLength(block);
  }
  return isAt;
}

/** Fills the `flags` of a standing and `goesOn`, and clears the `waits` of closed vertices. */
function takeTurn(
  open: Uint8Array,
  isSeam: Uint8Array,
  waits: Float32Array,
  flags: Uint8Array,
  goesOn: Uint8Array,
): void {
  for (let vertex = 0; vertex < open.length; vertex++) {
    const isOpen = open[vertex] !== 0;
    flags[vertex] = (isSeam[vertex] ? SEAM : 0) | (!isOpen && waits[vertex] > 0 ? DUE : 0);
    if (isOpen) goesOn[vertex] = isSeam[vertex];
    else waits[vertex] = 0;
  }
}

function sweepPiece({ mesh, open }: SweepPiece, settings: SurveySettings) {
  const isSeam = new Uint8Array(findAttribute(mesh.vertexAttributes, IS_SEAM)?.values ?? open);
  const waited = findAttribute(mesh.vertexAttributes, scratchName(WAITS))?.values;
  const waits = waited ? new Float32Array(waited) : new Float32Array(open.length).fill(1);
  const flags = new Uint8Array(open.length);
  const goesOn = new Uint8Array(open.length);
  takeTurn(open, isSeam, waits, flags, goesOn);
  const vertexAttributes = [createAttribute(IS_SEAM, 1, isSeam), scratchAttribute(WAITS, 1, waits)];
  const flagged = { ...mesh, vertexAttributes };
  const carried: Carried = keepCells(flagged, cellsAt(mesh, goesOn), indicesWhere(goesOn));
  return { carried, summary: surveyPiece(mesh, new Standing(mesh, flags), settings).survey };
}

/** Takes chunks without attributes. */
export const sweepSurvey = defineSweep<SurveySettings, PieceSurvey>(
  import.meta.url,
  'sweepSurvey',
  sweepPiece,
  memory,
);

export const sweepMarks = defineRingSweep<null>(import.meta.url, 'sweepMarks', {
  rings: () => 1,
  run: (mesh) => ({ edited: { mesh: { ...markFaultsMesh(mesh), metadata: undefined } } }),
  memory,
});
