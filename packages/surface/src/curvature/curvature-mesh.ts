import {
  checkChoice,
  createAttribute,
  createBlock,
  type Blend,
  type Mesh,
} from '@meshpipe/core/internal';
import { VertexKind, adjacencyOf, neighborsOf, type Adjacency } from '../calculus/adjacency.js';
import { AREA_KINDS, type AreaOptions } from '../calculus/areas.js';
import { checkCount } from '../calculus/checks.js';
import { faceNormalsOf } from '../calculus/face-normals.js';
import { facesOf } from '../calculus/faces.js';
import { countDegenerate, countOwned, type Reported, type Owned } from '../calculus/figures.js';
import { angleSums, measureTriangles, triangleIndices } from '../calculus/triangles.js';
import { inPrecisionOf, pointsOf, replacing } from '../calculus/values.js';
import { NormalSums } from '../normals/sums.js';
import { RegionSums, integrateCurvature } from './integrals.js';
import { CurvatureTable, type Curvatures } from './principal.js';

export interface CurvatureOptions extends AreaOptions {
  /** How many rings of faces round a vertex are averaged. More of them hide noise. Default: 1. */
  readonly rings?: number;
  /** Whether to add `curvatureTensor` too. */
  readonly tensor?: boolean;
}

export interface CurvatureReport {
  /** They take the curvature of their inner neighbours. */
  readonly borderVertices: number;
  /** They get zeros. */
  readonly nonManifoldVertices: number;
  /** Faces with no area, which are skipped. */
  readonly degenerateFaces: number;
}

const MOST_RINGS = 16;

export function resolveCurvature(options: CurvatureOptions): Required<CurvatureOptions> {
  const { areas = 'mixed', rings = 1, tensor = false } = options;
  checkChoice('--areas', areas, AREA_KINDS);
  checkCount('--rings', rings, 1, MOST_RINGS);
  return { areas, rings, tensor };
}

function triangleAdjacency(mesh: Mesh): Adjacency {
  return adjacencyOf({ ...mesh, cells: [createBlock('triangle', triangleIndices(mesh))] });
}

/** The curvatures in Float64, and the kind of each vertex. They reach `rings + 1` rings. */
export function curvaturesOf(
  mesh: Mesh,
  options: CurvatureOptions = {},
): Curvatures & { readonly kinds: Uint8Array } {
  const { areas, rings } = resolveCurvature(options);
  const points = pointsOf(mesh);
  const adjacency = triangleAdjacency(mesh);
  const { kinds } = adjacency;
  const faces = faceNormalsOf(points, adjacency);
  const vertexNormals = new NormalSums(points, adjacency, faces, 'angle').atVertices();
  const surface = { points, adjacency, faceNormals: faces.normals, vertexNormals };
  const region = new RegionSums(integrateCurvature(surface, areas), neighborsOf(adjacency));
  const table = new CurvatureTable(vertexNormals);
  for (let vertex = 0; vertex < kinds.length; vertex++) {
    if (kinds[vertex] === VertexKind.nonManifold) continue;
    // Half a ring says nothing of the surface, so a border looks one step further.
    region.gather(vertex, kinds[vertex] === VertexKind.border ? rings : rings - 1);
    table.set(vertex, region.row);
  }
  return { ...table.values, kinds };
}

export function addCurvature(
  mesh: Mesh,
  options: CurvatureOptions,
  owned?: Owned,
): Reported<CurvatureReport> {
  const { kinds, ...found } = curvaturesOf(mesh, options);
  const field = (name: string, size: number, values: Float64Array, blend?: Blend) =>
    createAttribute(name, size, inPrecisionOf(mesh, values), blend);
  const vertexAttributes = replacing(
    mesh.vertexAttributes,
    field('meanCurvature', 1, found.mean),
    field('gaussianCurvature', 1, found.gaussian),
    field('maxCurvature', 1, found.max),
    field('minCurvature', 1, found.min),
    field('maxDirection', 3, found.maxDirections, 'normalize'),
    field('minDirection', 3, found.minDirections, 'normalize'),
    ...(options.tensor ? [field('curvatureTensor', 6, found.tensors)] : []),
  );
  const { areas } = faceNormalsOf(pointsOf(mesh), facesOf(mesh));
  const report = {
    borderVertices: countOwned(kinds, VertexKind.border, owned?.vertices),
    nonManifoldVertices: countOwned(kinds, VertexKind.nonManifold, owned?.vertices),
    degenerateFaces: countDegenerate(mesh, areas, owned),
  };
  return { mesh: { ...mesh, vertexAttributes }, report };
}

/**
 * Adds `meanCurvature`, `gaussianCurvature`, `maxCurvature`, `minCurvature`, `maxDirection` and
 * `minDirection` to the vertices. Convex is positive, seen from the side that the normals face.
 */
export function curvatureMesh(
  mesh: Mesh,
  options: CurvatureOptions = {},
): Reported<CurvatureReport> {
  return addCurvature(mesh, options);
}

/**
 * What the angles at each vertex lack of 2π or, on a border, of π. On a manifold the defects sum
 * to 2π times the Euler characteristic. An unused or non-manifold vertex has 0.
 */
export function angleDefects(mesh: Mesh): Float64Array {
  const { vertices, kinds } = triangleAdjacency(mesh);
  return angleSums(measureTriangles(pointsOf(mesh), vertices), kinds.length).map((sum, vertex) => {
    if (kinds[vertex] === VertexKind.inner) return 2 * Math.PI - sum;
    return kinds[vertex] === VertexKind.border ? Math.PI - sum : 0;
  });
}
