import {
  cellOfEachMember,
  countVertices,
  findBlock,
  validateMesh,
  withoutLeaders,
  withoutNumbers,
  type Mesh,
} from '@meshpipe/core/internal';
import { tetrahedralizePoints } from '../delaunay/tetrahedralize-points.js';
import { nothingToMap, resolveSettings, type PolyhedralizeOptions } from './options.js';
import { polyhedralizePiece } from './polyhedralize-piece.js';
import {
  checkHasTetrahedra,
  createReport,
  warningsOf,
  type PolyhedralizeReport,
} from './report.js';
import { hasOnlyPoints, numberTetrahedra } from './tetrahedra.js';

export interface PolyhedralizeMeshOptions extends PolyhedralizeOptions {
  /** Asks for `polyhedronOfTetrahedron`. The input must have tetrahedra. */
  readonly map?: boolean;
}

export interface Polyhedralized {
  /** Over the same vertices, unless points were tetrahedralized first. */
  readonly mesh: Mesh;
  /** For each tetrahedron of the input, the index of its polyhedron, or -1 if it repeats a vertex. */
  readonly polyhedronOfTetrahedron?: Int32Array;
  readonly report: PolyhedralizeReport;
}

function cellsOf(input: Mesh, { map }: PolyhedralizeMeshOptions): Mesh {
  if (!hasOnlyPoints(input) || countVertices(input) === 0)
    return map ? numberTetrahedra(input) : input;
  if (map) throw nothingToMap();
  return tetrahedralizePoints(input);
}

/**
 * Joins tetrahedra into simple polyhedra with outward faces, by terminal-face regions. No vertex is
 * added or lost, and no polyhedron crosses a face cell or a border between labels. Points are
 * tetrahedralized first, and cells of other types stay.
 *
 * @example const { mesh, report } = polyhedralizeMesh(tetrahedra, { criterion: 'inradius' });
 */
export function polyhedralizeMesh(
  input: Mesh,
  options: PolyhedralizeMeshOptions = {},
): Polyhedralized {
  const settings = resolveSettings(options, options.map ?? false);
  validateMesh(input);
  const source = cellsOf(input, options);
  const open = new Uint8Array(countVertices(source));
  const { settled, tally, memberships } = polyhedralizePiece(source, open, settings);
  checkHasTetrahedra(tally);
  for (const warning of warningsOf(tally)) options.onWarning?.(warning);
  const mesh = withoutNumbers({ ...source, cells: settled });
  const report = createReport(tally, countVertices(mesh), settings);
  if (!memberships) return { mesh, report };
  const polyhedronOfTetrahedron = cellOfEachMember(findBlock(mesh, 'polyhedron'), memberships);
  return { mesh: withoutLeaders(mesh), polyhedronOfTetrahedron, report };
}
