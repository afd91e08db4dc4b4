// How a simplex splits. Its nodes are its corners, and then the midpoints of its edges:
//
//      2                 A tetrahedron has 4 = 01, 5 = 12, 6 = 20, 7 = 03, 8 = 13 and 9 = 23.
//     / \                Cutting off its corners leaves an octahedron, which is split round
//    5---4               one of its diagonals: 4-9, 5-7 or 6-8.
//   / \ / \
//  0---3---1             Every child has the orientation of its parent.
import type { CellType, Positions } from '@meshpipe/core/internal';

const TETRA_TIPS = [0, 4, 6, 7, 4, 1, 5, 8, 6, 5, 2, 9, 7, 8, 9, 3];

/** Four tetrahedra round the diagonal from `a` to `b`. */
const round = (a: number, b: number, ring: readonly number[]): number[] =>
  ring.flatMap((node, i) => [a, b, node, ring[(i + 1) % 4]]);

/** For each way to split a type, the nodes of its children, one after the other. */
export const SPLITS: Readonly<Partial<Record<CellType, readonly Uint8Array[]>>> = {
  vertex: [Uint8Array.of(0)],
  line: [Uint8Array.of(0, 2, 2, 1)],
  triangle: [Uint8Array.of(0, 3, 5, 3, 1, 4, 5, 4, 2, 3, 4, 5)],
  tetra: [round(4, 9, [5, 6, 7, 8]), round(5, 7, [4, 8, 9, 6]), round(6, 8, [4, 5, 9, 7])].map(
    (inner) => Uint8Array.of(...TETRA_TIPS, ...inner),
  ),
};

const DIAGONALS = Uint8Array.of(4, 9, 5, 7, 6, 8);

function liesBefore(positions: Positions, a: number, b: number): boolean {
  for (let k = 0; k < 3; k++) {
    if (positions[3 * a + k] !== positions[3 * b + k]) {
      return positions[3 * a + k] < positions[3 * b + k];
    }
  }
  return false;
}

/**
 * Which split of a tetrahedron has the shortest diagonal, which keeps shapes from decaying. Of equal
 * ones, that with the least end by x, y and z wins, so no numbering has a say.
 * @param nodes The vertex at each node.
 */
export function bestTetraSplit(positions: Positions, nodes: Uint32Array): number {
  let best = 0;
  let bestEnd = nodes[DIAGONALS[0]];
  let shortest = Infinity;
  for (let split = 0; split < 3; split++) {
    const a = nodes[DIAGONALS[2 * split]];
    const b = nodes[DIAGONALS[2 * split + 1]];
    let squared = 0;
    for (let k = 0; k < 3; k++) squared += (positions[3 * a + k] - positions[3 * b + k]) ** 2;
    const end = liesBefore(positions, b, a) ? b : a;
    if (squared < shortest || (squared === shortest && liesBefore(positions, end, bestEnd))) {
      best = split;
      bestEnd = end;
      shortest = squared;
    }
  }
  return best;
}
