import {
  cellOfEachMember,
  countVertices,
  findBlock,
  numberEachBlock,
  validateMesh,
  withoutLeaders,
  withoutNumbers,
  type Mesh,
} from '@meshpipe/core/internal';
import { asTriangleMesh, planarKindOf } from '@meshpipe/refinement/internal/kernels';
import {
  nothingToMap,
  resolveSettings,
  takesAllButPolygons,
  type PolygonizeOptions,
} from './options.js';
import { polygonizePiece } from './polygonize-piece.js';
import { createReport, warningsOf, type PolygonizeReport } from './report.js';

export interface PolygonizeMeshOptions extends PolygonizeOptions {
  /** Asks for `polygonOfTriangle`. The input's faces must be triangles. */
  readonly map?: boolean;
}

export interface Polygonized {
  /** Over the same vertices, unless points or an outline were triangulated first. */
  readonly mesh: Mesh;
  /** The vertices that were barrier tips. */
  readonly tips: Uint32Array;
  /** For each triangle of the input, the index of its polygon, or -1 if it repeats a vertex. */
  readonly polygonOfTriangle?: Int32Array;
  readonly report: PolygonizeReport;
}

function facesOf(input: Mesh, options: PolygonizeMeshOptions): Mesh {
  const kind = planarKindOf(input, takesAllButPolygons);
  if (!options.map) return asTriangleMesh(input, options, kind);
  if (kind !== 'triangles' && countVertices(input) > 0) throw nothingToMap();
  return numberEachBlock(input);
}

/**
 * Joins triangles into simple, counter-clockwise polygons by Polylla, in x and y. No vertex is
 * added or lost, and no polygon crosses a line cell or a border between labels. Points, outlines
 * and other faces are triangulated first.
 *
 * @example const { mesh, report } = polygonizeMesh(triangles, { repair: 'area' });
 */
export function polygonizeMesh(input: Mesh, options: PolygonizeMeshOptions = {}): Polygonized {
  const settings = resolveSettings(options, options.map ?? false);
  validateMesh(input);
  const source = facesOf(input, options);
  const open = new Uint8Array(countVertices(source));
  const { settled, tips, tally, memberships } = polygonizePiece(source, open, settings);
  const mesh = withoutNumbers({ ...source, cells: settled });
  const report = createReport(tally, countVertices(mesh));
  for (const warning of warningsOf(tally)) options.onWarning?.(warning);
  if (!memberships) return { mesh, tips, report };
  const polygonOfTriangle = cellOfEachMember(findBlock(mesh, 'polygon'), memberships);
  return { mesh: withoutLeaders(mesh), tips, polygonOfTriangle, report };
}
