import {
  boundsOf,
  concatMeshes,
  countVertices,
  precisionOf,
  validateMesh,
  type Mesh,
} from '@meshpipe/core/internal';
import { asTriangleMesh, flipToDelaunay } from '@meshpipe/refinement/internal/kernels';
import { farSites } from './box.js';
import { traceCells, type CellSettings } from './cells.js';
import { Circumcenters } from './circumcenters.js';
import { controlVolumes, findFaults } from './control-volumes.js';
import { buildDiagram } from './diagram.js';
import { boxWithoutPoints, checkOptions, heightOfPlane, type VoronoiOptions } from './options.js';
import { readPrimal, type Primal } from './primal.js';
import { CellCounter, checkFigures, type VoronoiReport } from './report.js';

export interface Voronoi {
  readonly mesh: Mesh;
  readonly report: VoronoiReport;
}

/** The cells of any planar triangulation. It flips the edges that are not Delaunay. */
export function allCells(primal: Primal, settings: CellSettings): Mesh {
  const { mesh, source } = primal;
  flipToDelaunay(mesh);
  const diagram = buildDiagram(mesh, new Circumcenters(mesh));
  const everyFace = new Uint8Array(mesh.faceSlots).fill(1);
  return { ...traceCells(primal, diagram, everyFace, settings).mesh, metadata: source.metadata };
}

function withFarSites(input: Mesh, { box }: VoronoiOptions): Mesh {
  if (!box || countVertices(input) === 0) return input;
  if (input.cells.some(({ type, indices }) => type !== 'vertex' && indices.length > 0)) {
    throw boxWithoutPoints();
  }
  return concatMeshes([input, farSites(box, boundsOf(input.positions), precisionOf(input))]);
}

/**
 * The Voronoi cells of points, or of the vertices of an outline or a triangulation, as polygons that
 * fill the domain. Each place belongs to the nearest site that it sees: no cell crosses a segment.
 *
 * @example const { mesh, report } = voronoiMesh(points, { box: [0, 0, 10, 10] });
 */
export function voronoiMesh(input: Mesh, options: VoronoiOptions = {}): Voronoi {
  checkOptions(options);
  validateMesh(input);
  const height = heightOfPlane(boundsOf(input.positions), options);
  const primal = readPrimal(asTriangleMesh(withFarSites(input, options), options));
  let check: VoronoiReport = {};
  if (options.check || options.controlVolumes) {
    const centers = new Circumcenters(primal.mesh);
    const everyFace = new Uint8Array(primal.mesh.faceSlots).fill(1);
    check = checkFigures(findFaults(primal.mesh, centers, everyFace));
    if (options.controlVolumes) {
      const { mesh } = controlVolumes(primal, centers);
      return { mesh: { ...mesh, metadata: input.metadata }, report: check };
    }
  }
  const mesh = allCells(primal, { height, box: options.box });
  const counter = new CellCounter();
  counter.add(mesh);
  return { mesh, report: { ...counter.figures(countVertices(mesh)), ...check } };
}
