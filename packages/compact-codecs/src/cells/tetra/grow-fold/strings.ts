// The parts of a Grow & Fold code, each for both directions.
import { codeSymbol, damaged, type Coder } from '../../../entropy/coder.js';
import { BASE } from '../halffaces.js';
import { VertexModel } from '../vertices.js';
import type { Complex } from './complex.js';

/** How the encoder grows a forest. */
export interface Grower {
  /** Adds the root of the next tree. */
  root(): void;
  /** Adds the cell beyond a halfface, and tells whether there is one. */
  cross(halfface: number): boolean;
}

/** A forest, depth first: three bits a cell, and whether each child turns as its root does. */
export function codeForest(
  coder: Coder,
  complex: Complex,
  flips: Uint8Array,
  grower?: Grower,
): void {
  const odds = new Int32Array(2 * BASE);
  const flipOdds = new Int32Array(2);
  const stack: number[] = [];
  for (let count = 0; count < flips.length;) {
    grower?.root();
    stack.push(4 * count, 4 * count + 1, 4 * count++ + 2);
    for (let face; (face = stack.pop()) !== undefined;) {
      const context = 2 * (face & 3) + complex.isJoined[face + 1];
      if (coder.bit(odds, context, Number(grower?.cross(face))) === 0) continue;
      if (count === flips.length) throw damaged('there are too many cells');
      flips[count] = coder.bit(flipOdds, flips[face >> 2], flips[count]);
      complex.join(3 * face, 3 * (4 * count + BASE));
      stack.push(4 * count, 4 * count + 1, 4 * count++ + 2);
    }
  }
}

/**
 * For each face that the forest leaves open, 0, or 1 more than the side about which it folds.
 * @returns The faces with 0, which are glued or on the border.
 */
export function codeFolds(coder: Coder, isInForest: Uint8Array, folds: Uint8Array): number[] {
  const odds = new Int32Array(4 * 4 * 4);
  const unfolded: number[] = [];
  for (let face = 0, last = 0; face < folds.length; face++) {
    if (isInForest[face] === 1) continue;
    last = folds[face] = codeSymbol(coder, odds, 4 * last + (face & 3), folds[face], 2);
    if (last === 0) unfolded.push(face);
  }
  return unfolded;
}

/** Folding leaves a vertex in parts where the mesh is pinched, so each part names its vertex. */
export function codeVertices(
  coder: Coder,
  complex: Complex,
  indices: Uint32Array,
  vertexCount: number,
): Uint32Array {
  const vertices = new VertexModel(vertexCount);
  for (let corner = 0; corner < indices.length; corner++) {
    const first = complex.firstCorner(corner);
    indices[corner] = first < corner ? indices[first] : vertices.any(coder, indices[corner]);
  }
  return indices;
}
