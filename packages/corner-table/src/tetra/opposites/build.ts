import { MeshpipeError, NONE, countVertices, range, type Vertices } from '@meshpipe/core/internal';
import { crowdedFaceError, nameVertices } from '@meshpipe/geometry/internal';
import { MAX_TETRAHEDRA } from '../table.js';
import { TetraVot } from '../vot.js';
import { bbinSort } from './bbin-sort.js';
import { allPairs, binSort, hashSort, tupleSort } from './plain-builders.js';

export type OppositeBuilder = 'all-pairs' | 'tuple-sort' | 'bin-sort' | 'hash-sort' | 'bbin-sort';

export const BUILDERS = {
  'all-pairs': allPairs,
  'tuple-sort': tupleSort,
  'bin-sort': binSort,
  'hash-sort': hashSort,
  'bbin-sort': bbinSort,
} as const;

/** V8 keeps signed words in registers, and turns unsigned ones into doubles. */
const signed = ({ buffer, byteOffset, length }: Uint32Array): Int32Array =>
  new Int32Array(buffer, byteOffset, length);

/** The first tetrahedron that has a vertex twice, or NONE. */
export function findCollapsedTetra(indices: Uint32Array): number {
  const vertices = signed(indices);
  for (let first = 0; first < vertices.length; first += 4) {
    const a = vertices[first];
    const b = vertices[first + 1];
    const c = vertices[first + 2];
    const d = vertices[first + 3];
    if (a === b || a === c || a === d || b === c || b === d || c === d) return first >> 2;
  }
  return NONE;
}

/**
 * The VOT of tetrahedra as they are given. Opposites hold for any orientation, but the operators
 * that turn (left, right, swing, border) need all tetrahedra oriented alike.
 *
 * @param indices Four vertices of `mesh` for each tetrahedron. Not copied.
 * @throws MeshpipeError if three tetrahedra share a face, or one has a vertex twice.
 */
export function buildTetraVot(
  mesh: Vertices,
  indices: Uint32Array,
  builder: OppositeBuilder = 'bbin-sort',
): TetraVot {
  if (indices.length > 4 * MAX_TETRAHEDRA) {
    const count = indices.length / 4;
    throw new MeshpipeError('input', `a table holds ${MAX_TETRAHEDRA} tetrahedra, not ${count}`);
  }
  const collapsed = findCollapsedTetra(indices);
  if (collapsed !== NONE) {
    const names = nameVertices(mesh, indices.subarray(4 * collapsed, 4 * collapsed + 4));
    throw new MeshpipeError('input', `the tetrahedron at ${names} has a vertex twice`);
  }
  const vertexCount = countVertices(mesh);
  const opposites = signed(range(0, indices.length));
  const crowded = BUILDERS[builder](signed(indices), vertexCount, opposites);
  if (crowded !== NONE) {
    const face = [1, 2, 3].map((flip) => indices[crowded ^ flip]);
    throw crowdedFaceError(mesh, face);
  }
  return new TetraVot(indices, opposites, vertexCount);
}

/** The opposites, or nothing where `buildTetraVot` would refuse. */
export function tryOpposites(indices: Uint32Array, vertexCount: number): Int32Array | undefined {
  if (indices.length > 4 * MAX_TETRAHEDRA || findCollapsedTetra(indices) !== NONE) return undefined;
  const opposites = signed(range(0, indices.length));
  return bbinSort(signed(indices), vertexCount, opposites) === NONE ? opposites : undefined;
}
