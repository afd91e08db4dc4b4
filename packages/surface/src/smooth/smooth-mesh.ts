import {
  createAttribute,
  findAttribute,
  indicesWhere,
  type Mesh,
  type Positions,
} from '@meshpipe/core/internal';
import { VertexKind, adjacencyOf, neighborsOf, type Adjacency } from '../calculus/adjacency.js';
import { creasesOf, faceNormalsOf } from '../calculus/face-normals.js';
import { isFaceBlock } from '../calculus/faces.js';
import { countOwned, type Owned, type Reported } from '../calculus/figures.js';
import { pointsOf, replacing, without } from '../calculus/values.js';
import { refreshNormals } from '../normals/refresh.js';
import { cotangentFlow, uniformFlow, type Flow } from './flows.js';
import {
  resolveSmooth,
  type SmoothOptions,
  type SmoothReport,
  type SmoothSettings,
} from './options.js';

/** Some of the iterations. Any run of passes gives the bits that one pass would. */
export interface SmoothPass extends SmoothSettings {
  readonly isLast: boolean;
}

/** One more `VertexKind`. */
const FEATURE = 4;
/** Hands the input's features from pass to pass. No file has such a name. */
const KINDS = 'kind\0';

function kindsWithFeatures(mesh: Mesh, adjacency: Adjacency, featureAngle?: number): Uint8Array {
  const kinds = adjacency.kinds.slice();
  const hold = (vertex: number): void => {
    if (kinds[vertex] === VertexKind.inner) kinds[vertex] = FEATURE;
  };
  for (const block of mesh.cells) if (!isFaceBlock(block)) block.indices.forEach(hold);
  if (featureAngle === undefined) return kinds;
  const faces = faceNormalsOf(pointsOf(mesh), adjacency);
  for (const corner of indicesWhere(creasesOf(adjacency, faces, featureAngle))) {
    hold(adjacency.vertices[corner]);
    hold(adjacency.vertices[adjacency.next[corner]]);
  }
  return kinds;
}

/** Each iteration is rounded to the precision of the input, as it is between passes. */
function iterate(input: Positions, flow: Flow, iterations: number): Positions {
  const positions = input.slice();
  const points = positions instanceof Float64Array ? positions : new Float64Array(positions);
  for (let iteration = 0; iteration < iterations; iteration++) {
    flow(points);
    if (points === positions) continue;
    positions.set(points);
    points.set(positions);
  }
  return positions;
}

export function smoothPass(mesh: Mesh, pass: SmoothPass, owned?: Owned): Reported<SmoothReport> {
  const adjacency = adjacencyOf(mesh);
  const known = findAttribute(mesh.vertexAttributes, KINDS)?.values as Uint8Array | undefined;
  const kinds = known ?? kindsWithFeatures(mesh, adjacency, pass.featureAngle);
  const free = indicesWhere(kinds, VertexKind.inner);
  const flow =
    pass.method === 'cotangent'
      ? cotangentFlow(mesh, free, pass)
      : uniformFlow(neighborsOf(adjacency), free, pass);
  const positions = iterate(mesh.positions, flow, pass.iterations);
  const vertexAttributes = pass.isLast
    ? without(mesh.vertexAttributes, KINDS)
    : replacing(mesh.vertexAttributes, createAttribute(KINDS, 1, kinds));
  const moved = { ...mesh, positions, vertexAttributes };
  const count = (kind: number): number => countOwned(kinds, kind, owned?.vertices);
  const report = {
    freeVertices: count(VertexKind.inner),
    borderVertices: count(VertexKind.border),
    featureVertices: count(FEATURE),
    nonManifoldVertices: count(VertexKind.nonManifold),
  };
  return { mesh: pass.isLast && pass.iterations > 0 ? refreshNormals(moved) : moved, report };
}

/**
 * Takes the noise off a surface. Borders, features and non-manifold parts stay where they are.
 * Any `normal` is found anew, and other attributes stay with their vertices.
 */
export function smoothMesh(mesh: Mesh, options: SmoothOptions = {}): Reported<SmoothReport> {
  return smoothPass(mesh, { ...resolveSmooth(options), isLast: true });
}
