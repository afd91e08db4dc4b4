import {
  cellTypesIn,
  boundsOf,
  cloudOf,
  concatMeshes,
  countVertices,
  countWhere,
  createMesh,
  indicesWhere,
  precisionOf,
  validateMesh,
  type Mesh,
} from '@meshpipe/core/internal';
import { checkBox } from '../box.js';
import {
  needPoints,
  tetrahedraOfPoints,
  tetrahedronBlock,
} from '../delaunay/tetrahedra-of-points.js';
import { diagramOf, traceCells } from './cells.js';
import { domainOf, farSites, type VoronoiOptions } from './domain.js';
import { CellCounter, type VoronoiReport } from './report.js';

export interface Voronoi {
  readonly mesh: Mesh;
  readonly report: VoronoiReport;
}

/**
 * The Voronoi cells of points in space, as convex polyhedra that fill a box and share their
 * vertices and faces. Each has its `site`, its `volume` and its site's attributes.
 *
 * @example const { mesh, report } = voronoiMesh(points, { box: [0, 0, 0, 10, 10, 2] });
 */
export function voronoiMesh(input: Mesh, options: VoronoiOptions = {}): Voronoi {
  checkBox(options.box);
  validateMesh(input);
  needPoints(cellTypesIn(input), 'Voronoi cells in space');
  const { metadata } = input;
  const counter = new CellCounter();
  if (countVertices(input) === 0) {
    return { mesh: { ...createMesh(), metadata }, report: counter.figures(0, 0) };
  }
  const domain = domainOf(boundsOf(input.positions), options);
  const points = concatMeshes([
    { ...cloudOf(input), cells: [] },
    farSites(domain, precisionOf(input)),
  ]);
  const { corners, isKept } = tetrahedraOfPoints(points);
  const diagram = diagramOf({ ...points, cells: [tetrahedronBlock(corners)] }, domain);
  const sites = indicesWhere(isKept).filter((site) => !diagram.primal.isFar[site]);
  const { mesh } = traceCells(diagram, sites);
  counter.add(mesh, domain.box);
  const report = counter.figures(countVertices(mesh), countWhere(isKept, 0));
  return { mesh: { ...mesh, metadata }, report };
}
