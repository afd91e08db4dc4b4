// Moves the inner vertices of a patch to where the sum of the squared Laplacians is least. The sum
// includes the rim, whose Laplacians reach one ring into the mesh, so the patch continues its slope.
// Mean value weights vanish on any flat mesh: a flat patch stays as it is.
import { Growable } from '@meshpipe/core/internal';
import { NO_HALFEDGE, previous, type Halfedge } from '@meshpipe/directed-edge';
import { solveLeastSquares, type SparseMatrix } from './least-squares.js';
import type { Patch } from './patch.js';
import { angleAt, distance, meanValueWeight } from './vectors.js';

/** A rim that turns by more than 60° is a crease, like that of a box without its lid. */
const CREASE_COSINE = 0.5;
/** A Laplacian has no unit here. One below this is rounding. */
const FLAT_ENOUGH = 1e-9;

/** 1 for each vertex whose Laplacian does not count. */
function findCreases(patch: Patch): Uint8Array {
  const { mesh } = patch;
  const isCrease = new Uint8Array(mesh.vertexSlots);
  for (let h = 0 as Halfedge; h < 3 * mesh.faceSlots; h++) {
    if (mesh.twin(h) !== NO_HALFEDGE || patch.cosineAt(h) > CREASE_COSINE) continue;
    isCrease[mesh.origin(h)] = isCrease[mesh.target(h)] = 1;
  }
  return isCrease;
}

/** The Laplacians along each axis, and how they change when inner vertices move. */
function assemble(patch: Patch): { matrix: SparseMatrix; laplacians: Float64Array[] } {
  const { mesh, points, rim } = patch;
  const size = mesh.vertexSlots;
  const isCrease = findCreases(patch);
  const laplacians = [0, 1, 2].map(() => new Float64Array(size));
  const [rows, columns] = [0, 1].map(() => new Growable(new Uint32Array(64)));
  const values = new Growable(new Float64Array(64));
  function addEntry(row: number, column: number, value: number): void {
    if (column < rim.length || value === 0) return;
    rows.push(row);
    columns.push(column);
    values.push(value);
  }

  const diagonal = new Float64Array(size);
  const weights = new Float64Array(3 * mesh.faceSlots);
  /** @param h From `vertex` to `other`. It is missing only along the rim, which does not move. */
  function addEdge(h: Halfedge, vertex: number, other: number, angle: number): void {
    const weight = meanValueWeight(angle, distance(points, vertex, other));
    for (let axis = 0; axis < 3; axis++) {
      laplacians[axis][vertex] += weight * (points[3 * other + axis] - points[3 * vertex + axis]);
    }
    diagonal[vertex] -= weight;
    if (h !== NO_HALFEDGE) weights[h] += weight;
  }

  for (let h = 0 as Halfedge; h < 3 * mesh.faceSlots; h++) {
    const [vertex, after, before] = [mesh.origin(h), mesh.target(h), mesh.apex(h)];
    if (isCrease[vertex]) continue;
    const angle = angleAt(points, vertex, after, before);
    addEdge(h, vertex, after, angle);
    addEdge(mesh.twin(previous(h)), vertex, before, angle);
  }
  for (let h = 0 as Halfedge; h < weights.length; h++) {
    addEntry(mesh.origin(h), mesh.target(h), weights[h]);
  }
  diagonal.forEach((value, vertex) => addEntry(vertex, vertex, value));
  for (let i = 0; i < rim.length; i++) {
    if (!isCrease[i]) rim.pullAt(i).forEach((pull, axis) => (laplacians[axis][i] += pull));
  }
  const matrix = { size, rows: rows.view(), columns: columns.view(), values: values.view() };
  return { matrix, laplacians };
}

export function fairPatch(patch: Patch): void {
  const { mesh, points, rim } = patch;
  if (mesh.vertexSlots === rim.length) return;
  const { matrix, laplacians } = assemble(patch);
  laplacians.forEach((laplacian, axis) => {
    if (laplacian.every((value) => Math.abs(value) < FLAT_ENOUGH)) return;
    const shifts = solveLeastSquares(matrix, laplacian);
    for (let vertex = rim.length; vertex < shifts.length; vertex++) {
      points[3 * vertex + axis] -= shifts[vertex];
    }
  });
}
