import {
  cellTypesIn,
  boundsOf,
  countVertices,
  gatherRows,
  numberCells,
  range,
  validateMesh,
  withoutNumbers,
  type Mesh,
} from '@meshpipe/core/internal';
import { topDimension } from '../tables/reference-cells.js';
import {
  boundaryMetadata,
  checkDimension,
  resolveBoundarySettings,
  type BoundaryOptions,
  type BoundaryReport,
} from './options.js';
import { boundaryOfPiece, pieceSettings } from './piece.js';
import { FRAGMENT_ROW, findFragments, numberShells, withShells } from './shells.js';

export interface Boundary {
  readonly mesh: Mesh;
  readonly report: BoundaryReport;
}

/** Cells keep their source's numbers if all have them, and else are numbered block after block. */
export function withCellNumbers(mesh: Mesh): Mesh {
  return mesh.cells.every((block) => block.cellNumbers) ? mesh : numberCells(mesh);
}

function addShells({ mesh, report }: Boundary, keepsMaps: boolean): Boundary {
  if (mesh.cells.length === 0) {
    const empty = withShells(mesh, new Int32Array(0), keepsMaps);
    return { mesh: empty, report: { ...report, outerShells: 0, cavities: 0 } };
  }
  const { fragmentOf, rows } = findFragments(mesh, Float64Array.from(boundsOf(mesh.positions).min));
  const { numbers, ...counts } = numberShells(rows, range(0, rows.length / FRAGMENT_ROW));
  const shellOf = gatherRows(numbers, 1, fragmentOf);
  return { mesh: withShells(mesh, shellOf, keepsMaps), report: { ...report, ...counts } };
}

/**
 * The boundary of a mesh's cells of the highest dimension: the outward skin of solids, the border
 * lines of faces, or the ends of lines.
 * @throws MeshpipeError if three solids share a face.
 */
export function boundaryMesh(mesh: Mesh, options: BoundaryOptions = {}): Boundary {
  const settings = resolveBoundarySettings(options);
  validateMesh(mesh);
  const top = topDimension(cellTypesIn(mesh));
  checkDimension(top, settings);
  const { settled, summary } = boundaryOfPiece(
    withCellNumbers(mesh),
    new Uint8Array(countVertices(mesh)),
    pieceSettings(settings, top),
  );
  const metadata = boundaryMetadata(mesh.metadata, top, settings);
  const result = { mesh: { ...withoutNumbers(settled.mesh), metadata }, report: summary };
  return settings.shells ? addShells(result, settings.maps) : result;
}
