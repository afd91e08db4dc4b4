import {
  Growable,
  KeyIndex,
  MeshpipeError,
  blockLength,
  countVertices,
  fixedCorners,
  hashInteger,
  renameVertices,
  selectCells,
  NONE,
  type CellBlock,
  type CellType,
  type Mesh,
} from '@meshpipe/core/internal';
import { keysOf, type Grid } from './grid.js';

const SIMPLICES: readonly string[] = ['vertex', 'line', 'triangle'];

/** The keys of a cell's clusters, ascending, with NONE first for the corners that it lacks. */
export const SIGNATURE_SIZE = 3;

/** A mesh's cells over the clusters that its vertices fall in. */
export interface ClusteredCells {
  readonly keys: Float64Array;
  readonly clusterOf: Uint32Array;
  /** Only cells whose corners are in different clusters, and the first of those that are alike. */
  readonly cells: readonly CellBlock[];
  /** Of those cells, block after block. */
  readonly signatures: Float64Array;
}

export function checkClusterable(types: readonly CellType[]): void {
  const other = types.find((type) => !SIMPLICES.includes(type));
  if (!other) return;
  throw new MeshpipeError('input', `clustering takes points, lines and faces, not ${other} cells`);
}

/** False if two corners are in one cluster. */
function writeSignature(block: CellBlock, cell: number, keys: Float64Array, out: Float64Array) {
  const corners = fixedCorners(block);
  const a = keys[block.indices[corners * cell]];
  const b = corners > 1 ? keys[block.indices[corners * cell + 1]] : NONE;
  const c = corners > 2 ? keys[block.indices[corners * cell + 2]] : NONE;
  if (a === b || (corners > 2 && (a === c || b === c))) return false;
  out[0] = Math.min(a, b, c);
  out[1] = Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
  out[2] = Math.max(a, b, c);
  return true;
}

class SignatureSet {
  readonly signatures = new Growable(new Float64Array(64 * SIGNATURE_SIZE));
  /** Open addressing, at most half full. */
  private readonly slots: Int32Array;

  constructor(capacity: number) {
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * capacity + 2))).fill(NONE);
  }

  /** False if it was there. */
  add(signature: Float64Array): boolean {
    const { slots, signatures } = this;
    const mask = slots.length - 1;
    let slot = hashInteger(signature[0] + hashInteger(signature[1] + hashInteger(signature[2])));
    for (slot &= mask; slots[slot] !== NONE; slot = (slot + 1) & mask) {
      const { values } = signatures;
      const at = slots[slot];
      const isSame = values[at] === signature[0] && values[at + 1] === signature[1];
      if (isSame && values[at + 2] === signature[2]) return false;
    }
    slots[slot] = signatures.length;
    for (let k = 0; k < SIGNATURE_SIZE; k++) signatures.push(signature[k]);
    return true;
  }
}

/** Hashed clustering (Lindstrom: Out-of-core simplification of large polygonal models). */
export function clusterCells(mesh: Mesh, grid: Grid): ClusteredCells {
  const index = new KeyIndex();
  const keyOf = keysOf(grid, mesh.positions);
  const clusterOf = new Uint32Array(countVertices(mesh));
  for (let vertex = 0; vertex < keyOf.length; vertex++)
    clusterOf[vertex] = index.add(keyOf[vertex]);

  const seen = new SignatureSet(mesh.cells.reduce((sum, block) => sum + blockLength(block), 0));
  const signature = new Float64Array(SIGNATURE_SIZE);
  const cells = mesh.cells.map((block) => {
    const kept = new Growable(new Uint32Array(64));
    for (let cell = 0, count = blockLength(block); cell < count; cell++) {
      if (writeSignature(block, cell, keyOf, signature) && seen.add(signature)) kept.push(cell);
    }
    return renameVertices(
      selectCells({ ...block, cellNumbers: undefined }, kept.view()),
      clusterOf,
    );
  });
  return { keys: index.keys(), clusterOf, cells, signatures: seen.signatures.view() };
}
