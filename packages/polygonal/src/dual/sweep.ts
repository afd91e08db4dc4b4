// A cell of the dual goes with the first face of its fan. Once that face has all its neighbours,
// the fan is whole, so one ring is enough.
import {
  NONE,
  blockLength,
  concatArrays,
  countVertices,
  countWhere,
  createMesh,
  gatherRows,
  keepSpecimen,
  range,
  withoutNumbers,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';
import { isFaceBlock } from '@meshpipe/halfedge/internal';
import { defineRingSweep, type Owned, type VertexNames } from '@meshpipe/stream/internal';
import { BORDER_VERTEX, CENTER } from './cells.js';
import { buildDual, type DualParts } from './dual-mesh.js';
import type { DualSettings } from './options.js';
import { tallyDual, type Tally } from './report.js';

/** The places among all cells, block after block, of those in the blocks that pass. */
function placesOf(mesh: Mesh, test: (block: CellBlock) => boolean): Uint32Array {
  let end = 0;
  const places = mesh.cells.map((block) => range(end, (end += blockLength(block))));
  return concatArrays([range(0, 0), ...places.filter((_, i) => test(mesh.cells[i]))]);
}

/** 1 for each face that is in a fan which another piece settles. */
function exposedFaces({ primal, fans }: DualParts, isOwned: Uint8Array): Uint8Array {
  const { faceOfLath } = primal;
  const { starts, laths } = fans;
  const isExposed = new Uint8Array(isOwned.length);
  for (let fan = 0; fan + 1 < starts.length; fan++) {
    if (isOwned[faceOfLath[laths[starts[fan]]]]) continue;
    for (let at = starts[fan]; at < starts[fan + 1]; at++) isExposed[faceOfLath[laths[at]]] = 1;
  }
  return isExposed;
}

/** A centre is named by its face's number, and a midpoint by that and its edge's place there. */
function nameVertices({ primal, cells }: DualParts, isExposed: Uint8Array): VertexNames {
  const { faces, faceOfLath } = primal;
  if (!faces.cellNumbers && isExposed.length > 0) throw new Error('a sweep numbers its cells');
  const kinds = cells.kinds.view();
  const rows = new Float64Array(2 * kinds.length).fill(NaN);
  for (let vertex = 0; vertex < kinds.length && faces.cellNumbers; vertex++) {
    const lath = cells.vertexLaths.values[vertex];
    const face = faceOfLath[lath];
    if (!isExposed[face] || kinds[vertex] === BORDER_VERTEX) continue;
    rows[2 * vertex] = faces.cellNumbers[face];
    rows[2 * vertex + 1] = kinds[vertex] === CENTER ? NONE : lath - faces.offsets[face];
  }
  return { by: 'numbers', width: 2, rows };
}

const specimen = (): DualParts => buildDual(createMesh(), { border: 'close' });

function dualOfPiece(mesh: Mesh, settings: DualSettings, owned: Owned) {
  const dual = buildDual(mesh, settings);
  keepSpecimen(specimen);
  const { places, faceOfLath } = dual.primal;
  const cellOfFace = gatherRows(placesOf(mesh, isFaceBlock), 1, places);
  const isOwned = gatherRows(owned.cells, 1, cellOfFace);
  const firstLaths = dual.mesh.cells.map(({ cellNumbers = [] }) => new Uint32Array(cellNumbers));
  const edited = {
    mesh: withoutNumbers(dual.mesh),
    sources: new Int32Array(countVertices(dual.mesh)).fill(NONE),
    cellSources: concatArrays([range(0, 0), ...firstLaths]).map(
      (lath) => cellOfFace[faceOfLath[lath]],
    ),
    names: nameVertices(dual, exposedFaces(dual, isOwned)),
  };
  const lines = placesOf(mesh, ({ type }) => type === 'line');
  const keptLines = lines.filter((cell, line) => dual.keptLines[line] & owned.cells[cell]);
  const summary = tallyDual(mesh, dual, settings, {
    vertices: owned.vertices,
    cellCount: countWhere(owned.cells),
    keptCount: countWhere(isOwned) + keptLines.length,
  });
  return { edited, summary };
}

/** The sweep's own arrays, the laths, and a dual with twice the vertices. */
const DUAL_EXPANSION = 16;

export const dualPiece = defineRingSweep<DualSettings, Tally>(import.meta.url, 'dualPiece', {
  rings: () => 1,
  run: dualOfPiece,
  memory: (_, bytes) => DUAL_EXPANSION * bytes,
});
