// What both structures take from a `Mesh`, and give back.
import {
  CELL_TYPES,
  KeyIndex,
  MeshpipeError,
  countVertices,
  createBlock,
  findBlock,
  validateMesh,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';
import { triangulateMesh } from '@meshpipe/geometry';

/** Two vertices, or an edge and a vertex, then make a key below 2^53. */
export const MOST_VERTICES = 2 ** 25;
export const MOST_TRIANGLES = 2 ** 26;

export interface Simplices {
  readonly vertexCount: number;
  readonly triangles: Uint32Array;
  readonly lines: Uint32Array;
}

/** @throws MeshpipeError for solids, curved lines and a mesh past the limits. */
export function simplicesOf(mesh: Mesh): Simplices {
  validateMesh(mesh);
  const unfit = mesh.cells.find(({ type }) => CELL_TYPES[type].dimension === 3 || type === 'line3');
  if (unfit) {
    const fault = `faces and straight lines are needed, and the mesh has ${unfit.type} cells`;
    throw new MeshpipeError('input', fault);
  }
  const triangles = findBlock(triangulateMesh(mesh), 'triangle')?.indices ?? new Uint32Array(0);
  const lines = findBlock(mesh, 'line')?.indices ?? new Uint32Array(0);
  const vertexCount = countVertices(mesh);
  if (vertexCount > MOST_VERTICES || triangles.length > 3 * MOST_TRIANGLES) {
    const fault = `the mesh has over ${MOST_VERTICES} vertices or ${MOST_TRIANGLES} triangles`;
    throw new MeshpipeError('input', fault);
  }
  return { vertexCount, triangles, lines };
}

/** The same for both directions of an edge. */
export function edgeKey(a: number, b: number): number {
  return Math.min(a, b) * MOST_VERTICES + Math.max(a, b);
}

export function isCollapsed(triangles: Uint32Array, first: number): boolean {
  const a = triangles[first];
  const b = triangles[first + 1];
  const c = triangles[first + 2];
  return a === b || b === c || c === a;
}

/** Adds a key, and tells whether it is new. */
export function isFirstOf(index: KeyIndex, key: number): boolean {
  const { size } = index;
  return index.add(key) === size;
}

export function blocksOf(lines: Uint32Array, triangles: Uint32Array): CellBlock[] {
  const blocks = [createBlock('line', lines), createBlock('triangle', triangles)];
  return blocks.filter(({ indices }) => indices.length > 0);
}

/** For validators: a broken invariant is a bug, and no `MeshpipeError`. */
export function ensure(holds: boolean, element: string, number: number, fault: string): void {
  if (!holds) throw new Error(`${element} ${number} ${fault}`);
}
