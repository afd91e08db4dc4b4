import {
  boundsOf,
  concatMeshes,
  countVertices,
  findBlock,
  precisionOf,
  validateMesh,
  type Mesh,
} from '@meshpipe/core/internal';
import {
  asTriangleMesh,
  flipToDelaunay,
  readTriangulation,
} from '@meshpipe/refinement/internal/kernels';
import { farSites } from './box.js';
import { traceCells } from './cells.js';
import { Circumcenters } from './circumcenters.js';
import { controlVolumes, findFaults } from './control-volumes.js';
import { buildDiagram } from './diagram.js';
import { boxWithoutPoints, checkOptions, heightOfPlane, type VoronoiOptions } from './options.js';
import { lossesOf, withoutPoints } from './primal.js';
import { CellCounter, checkFigures, type VoronoiReport } from './report.js';

export interface Voronoi {
  readonly mesh: Mesh;
  readonly report: VoronoiReport;
}

function withFarSites(input: Mesh, { box }: VoronoiOptions): Mesh {
  if (!box || countVertices(input) === 0) return input;
  if (input.cells.some(({ type, indices }) => type !== 'vertex' && indices.length > 0)) {
    throw boxWithoutPoints();
  }
  return concatMeshes([input, farSites(box, boundsOf(input.positions), precisionOf(input))]);
}

/**
 * The Voronoi cells of points, or of the vertices of an outline or a triangulation, as polygons
 * that fill the domain. Each place belongs to the nearest site that it sees: no cell crosses a
 * segment.
 *
 * @example const { mesh, report } = voronoiMesh(points, { box: [0, 0, 10, 10] });
 */
export function voronoiMesh(input: Mesh, options: VoronoiOptions = {}): Voronoi {
  checkOptions(options);
  validateMesh(input);
  const height = heightOfPlane(boundsOf(input.positions), options);
  const triangles = asTriangleMesh(withFarSites(input, options), options);
  const pointCount = findBlock(triangles, 'vertex')?.indices.length ?? 0;
  const onCorners = findBlock(triangles, 'triangle')?.cornerAttributes ?? [];
  for (const loss of lossesOf(pointCount, onCorners, options)) options.onWarning?.(loss);
  const primal = readTriangulation(withoutPoints(triangles));
  const everyFace = new Uint8Array(primal.mesh.faceSlots).fill(1);
  let centers = new Circumcenters(primal.mesh);
  const faults = findFaults(primal.mesh, centers, everyFace);
  const { metadata } = input;
  if (options.controlVolumes) {
    return {
      mesh: { ...controlVolumes(primal, centers).mesh, metadata },
      report: checkFigures(faults),
    };
  }
  if (faults.nonDelaunayEdges > 0) {
    flipToDelaunay(primal.mesh);
    centers = new Circumcenters(primal.mesh);
  }
  const diagram = buildDiagram(primal.mesh, centers);
  const { mesh } = traceCells(primal, diagram, everyFace, { height, box: options.box });
  const counter = new CellCounter();
  counter.add(mesh);
  const check = options.check ? checkFigures(faults) : {};
  const report = { ...counter.figures(countVertices(mesh)), ...check };
  return { mesh: { ...mesh, metadata }, report };
}
