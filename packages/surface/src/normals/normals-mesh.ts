import {
  checkChoice,
  createAttribute,
  findAttribute,
  gatherRows,
  type Attribute,
  type Mesh,
} from '@meshpipe/core/internal';
import { VertexKind, adjacencyOf, fansOf, type Adjacency } from '../calculus/adjacency.js';
import { checkAngle } from '../calculus/checks.js';
import { creasesOf, dotRows, faceNormalsOf, type FaceNormals } from '../calculus/face-normals.js';
import { facesOf, mapFaceBlocks } from '../calculus/faces.js';
import { countDegenerate, countOwned, type Owned, type Reported } from '../calculus/figures.js';
import { inPrecisionOf, pointsOf, replacing, without } from '../calculus/values.js';
import { NORMAL_WEIGHTS, NormalSums, type NormalWeights } from './sums.js';

export interface NormalsOptions {
  /** Default: `angle`. */
  readonly weights?: NormalWeights;
  /** Keeps edges sharp where faces turn by more degrees. The normals then go on the corners. */
  readonly creaseAngle?: number;
}

export interface NormalsReport {
  /** Those on no face with an area, or whose faces cancel. */
  readonly verticesWithoutNormal: number;
  readonly nonManifoldVertices: number;
  /** Faces with no area, which are skipped. */
  readonly degenerateFaces: number;
}

export function resolveNormals(
  options: NormalsOptions,
): NormalsOptions & { weights: NormalWeights } {
  const { weights = 'angle', creaseAngle } = options;
  checkChoice('--weights', weights, NORMAL_WEIGHTS);
  checkAngle('--crease-angle', creaseAngle);
  return { weights, creaseAngle };
}

/** A unit normal for each vertex, or zeros for one that has no face with an area. */
export function vertexNormals(
  mesh: Mesh,
  options: Pick<NormalsOptions, 'weights'> = {},
): Float64Array {
  const points = pointsOf(mesh);
  const faces = facesOf(mesh);
  const { weights } = resolveNormals(options);
  return new NormalSums(points, faces, faceNormalsOf(points, faces), weights).atVertices();
}

const isZero = (vectors: Float64Array, row: number): boolean =>
  dotRows(vectors, row, vectors, row) === 0;

/** Gives each row of `normals` that is zero the one that it had before, if any. */
export function keepKnown(normals: Float64Array, before: readonly Attribute[]): Float64Array {
  const known = findAttribute(before, 'normal');
  if (known?.size !== 3) return normals;
  for (let row = 0; 3 * row < normals.length; row++) {
    if (!isZero(normals, row)) continue;
    for (let k = 0; k < 3; k++) normals[3 * row + k] = known.values[3 * row + k];
  }
  return normals;
}

/** Faces that are wound against each other would cancel, so their edge is sharp too. */
function sharpEdges(adjacency: Adjacency, faces: FaceNormals, degrees: number): Uint8Array {
  const { vertices, twins } = adjacency;
  const isSharp = creasesOf(adjacency, faces, degrees);
  for (let corner = 0; corner < twins.length; corner++) {
    if (twins[corner] >= 0 && vertices[twins[corner]] === vertices[corner]) isSharp[corner] = 1;
  }
  return isSharp;
}

/** The normal of each corner's fan or, where that has no area, of its vertex. */
function cornerNormals(adjacency: Adjacency, sums: NormalSums, isSharp: Uint8Array): Float64Array {
  const fans = fansOf(adjacency, adjacency.twins, isSharp);
  const fallback = gatherRows(sums.atVertices(), 3, adjacency.vertices);
  return keepKnown(gatherRows(sums.overGroups(fans), 3, fans), [
    createAttribute('normal', 3, fallback),
  ]);
}

/** 1 for each vertex that has a normal, among the `normals` of its `rows`. */
function flagServed(vertexCount: number, normals: Float64Array, rows?: Uint32Array): Uint8Array {
  const isServed = new Uint8Array(vertexCount);
  for (let row = 0; 3 * row < normals.length; row++) {
    if (!isZero(normals, row)) isServed[rows ? rows[row] : row] = 1;
  }
  return isServed;
}

const normalAttribute = (mesh: Mesh, normals: Float64Array): Attribute =>
  createAttribute('normal', 3, inPrecisionOf(mesh, normals));

function withVertexNormals(mesh: Mesh, normals: Float64Array): Mesh {
  const normal = normalAttribute(mesh, keepKnown(normals, mesh.vertexAttributes));
  const cells = mapFaceBlocks(mesh, (block) => ({
    ...block,
    cornerAttributes: without(block.cornerAttributes, 'normal'),
  }));
  return { ...mesh, vertexAttributes: replacing(mesh.vertexAttributes, normal), cells };
}

function withCornerNormals(mesh: Mesh, normals: Float64Array): Mesh {
  const cells = mapFaceBlocks(mesh, (block, first) => {
    const own = normals.subarray(3 * first, 3 * (first + block.indices.length));
    const cornerAttributes = replacing(block.cornerAttributes, normalAttribute(mesh, own));
    return { ...block, cornerAttributes };
  });
  return { ...mesh, vertexAttributes: without(mesh.vertexAttributes, 'normal'), cells };
}

export function addNormals(
  mesh: Mesh,
  options: NormalsOptions,
  owned?: Owned,
): Reported<NormalsReport> {
  const { weights, creaseAngle } = resolveNormals(options);
  const points = pointsOf(mesh);
  const adjacency = adjacencyOf(mesh);
  const { vertexCount, vertices, kinds } = adjacency;
  const faces = faceNormalsOf(points, adjacency);
  const sums = new NormalSums(points, adjacency, faces, weights);
  const isSmooth = creaseAngle === undefined;
  const normals = isSmooth
    ? sums.atVertices()
    : cornerNormals(adjacency, sums, sharpEdges(adjacency, faces, creaseAngle));
  const isServed = flagServed(vertexCount, normals, isSmooth ? undefined : vertices);
  const report = {
    verticesWithoutNormal: countOwned(isServed, 0, owned?.vertices),
    nonManifoldVertices: countOwned(kinds, VertexKind.nonManifold, owned?.vertices),
    degenerateFaces: countDegenerate(mesh, faces.areas, owned),
  };
  return { mesh: (isSmooth ? withVertexNormals : withCornerNormals)(mesh, normals), report };
}

/** Sets the attribute `normal`, on the vertices or, with a crease angle, on the corners. */
export function normalsMesh(mesh: Mesh, options: NormalsOptions = {}): Reported<NormalsReport> {
  return addNormals(mesh, options);
}
