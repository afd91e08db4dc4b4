import {
  allocateLike,
  gatherAttributes,
  gatherRows,
  joinBlocks,
  validateMesh,
  withoutNumbers,
  type Mesh,
  type Positions,
} from '@meshpipe/core/internal';
import { blocksOf, type Lath } from '@meshpipe/halfedge/internal';
import { halveBorderLines } from './border-lines.js';
import { CENTER, DualCells, MIDPOINT } from './cells.js';
import { fansOf, primalOf, type Fans, type Primal } from './fans.js';
import { resolveDualSettings, type DualOptions, type DualSettings } from './options.js';
import { createDualReport, tallyDual, type DualReport } from './report.js';

export interface Dual {
  readonly mesh: Mesh;
  readonly report: DualReport;
}

export interface DualParts {
  /** In place of numbers, its cells have the first lath of their fans. */
  readonly mesh: Mesh;
  readonly primal: Primal;
  readonly fans: Fans;
  readonly cells: DualCells;
  /** 1 for each line of the input that stays, along a border. */
  readonly keptLines: Uint8Array;
}

/** The mean of a face's corners. As differences from the first, so that a level face stays level. */
function centerAlong(positions: Positions, { faces }: Primal, face: number, axis: number): number {
  const { indices, offsets } = faces;
  const first = positions[3 * indices[offsets[face]] + axis];
  let sum = 0;
  for (let corner = offsets[face] + 1; corner < offsets[face + 1]; corner++) {
    sum += positions[3 * indices[corner] + axis] - first;
  }
  return first + sum / (offsets[face + 1] - offsets[face]);
}

function placeVertices(positions: Positions, primal: Primal, cells: DualCells): Positions {
  const { laths, faceOfLath } = primal;
  const kinds = cells.kinds.view();
  const placed = allocateLike(positions, 3 * kinds.length);
  for (let vertex = 0; vertex < kinds.length; vertex++) {
    const lath = cells.vertexLaths.values[vertex] as Lath;
    const from = 3 * laths.vertex(lath);
    const to = kinds[vertex] === MIDPOINT ? 3 * laths.vertex(laths.cf(lath)) : from;
    for (let axis = 0; axis < 3; axis++) {
      placed[3 * vertex + axis] =
        kinds[vertex] === CENTER
          ? centerAlong(positions, primal, faceOfLath[lath], axis)
          : positions[from + axis] / 2 + positions[to + axis] / 2;
    }
  }
  return placed;
}

export function buildDual(input: Mesh, settings: DualSettings): DualParts {
  const primal = primalOf(input);
  const fans = fansOf(primal.laths, input.positions);
  const cells = new DualCells(primal, fans, settings);
  const { faces, faceOfLath } = primal;
  const sourceFaces = cells.vertexLaths.view().map((lath) => faceOfLath[lath]);
  const sourceVertices = gatherRows(faces.indices, 1, cells.cellLaths.view());
  const polygons = blocksOf({
    indices: cells.indices.view(),
    offsets: cells.offsets.view(),
    cellNumbers: new Float64Array(cells.cellLaths.view()),
    cellAttributes: gatherAttributes(input.vertexAttributes, sourceVertices),
    cornerAttributes: gatherAttributes(faces.cornerAttributes, cells.cornerLaths.view()),
  });
  const lines = halveBorderLines(input, primal, cells);
  const mesh = {
    positions: placeVertices(input.positions, primal, cells),
    vertexAttributes: gatherAttributes(faces.cellAttributes, sourceFaces),
    cells: joinBlocks([lines.block, ...polygons]),
    metadata: input.metadata,
  };
  return { mesh, primal, fans, cells, keptLines: lines.isKept };
}

/**
 * The dual of a surface: a vertex at the centre of each face, and a cell round each vertex, wound
 * the same way. Vertex and cell attributes trade places, and lines along a closed border stay.
 * Any faces will do: a pinched vertex gets a cell for each fan, and an edge that is not between
 * just two faces wound alike is a border.
 *
 * @example const { mesh: hexagons } = dualMesh(triangles, { border: 'drop' });
 */
export function dualMesh(input: Mesh, options: DualOptions = {}): Dual {
  const settings = resolveDualSettings(options);
  validateMesh(input);
  const dual = buildDual(input, settings);
  const report = createDualReport(tallyDual(input, dual, settings));
  return { mesh: withoutNumbers(dual.mesh), report };
}
