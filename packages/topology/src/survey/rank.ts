// Homology modulo 2. A row is an equation that says that the sum of its unknowns is 0. Most rows
// of a boundary matrix have one or two, which union-find solves with no fill.
import {
  NONE,
  blockLength,
  countWhere,
  findRoot,
  membersOf,
  range,
  unite,
  type Mesh,
} from '@meshpipe/core/internal';
import { blocksOfDimension, firstProperSide, plainBlocks } from './faces.js';
import { skeletonOf, type Skeleton } from './volume.js';

/** The unknown that stands for the constant 0. It is least, and so the root of its set. */
const ZERO = 0;

type Row = readonly number[];

/** Ascending, and without the unknowns that occur an even number of times. */
function cancelPairs(unknowns: number[]): number[] {
  const left: number[] = [];
  for (const unknown of unknowns.sort((a, b) => a - b)) {
    if (left.at(-1) === unknown) left.pop();
    else if (unknown !== ZERO) left.push(unknown);
  }
  return left;
}

/** Gaussian elimination on sparse rows. Tells whether a row is independent of those before it. */
function eliminate(row: Row, rowOfPivot: Map<number, Row>): boolean {
  for (let left = row; left.length > 0;) {
    const earlier = rowOfPivot.get(left[left.length - 1]);
    if (!earlier) {
      rowOfPivot.set(left[left.length - 1], left);
      return true;
    }
    left = cancelPairs([...left, ...earlier]);
  }
  return false;
}

/** 1 for each of a largest set of independent rows. Unknowns count from 1. */
function findBasis(
  rowCount: number,
  rowAt: (row: number) => Row,
  unknownCount: number,
): Uint8Array {
  const parents = range(0, unknownCount + 1);
  const reduced = (row: number): Row => cancelPairs(rowAt(row).map((x) => findRoot(parents, x)));
  const isInBasis = new Uint8Array(rowCount);
  function solveIfShort(row: number): boolean {
    const unknowns = reduced(row);
    if (unknowns.length === 0 || unknowns.length > 2) return unknowns.length === 0;
    unite(parents, unknowns[0], unknowns.at(1) ?? ZERO);
    isInBasis[row] = 1;
    return true;
  }
  let long = range(0, rowCount);
  for (let before = Infinity; long.length < before; long.reverse()) {
    before = long.length;
    long = long.filter((row) => !solveIfShort(row));
  }
  const rowOfPivot = new Map<number, Row>();
  for (const row of long) if (eliminate(reduced(row), rowOfPivot)) isInBasis[row] = 1;
  return isInBasis;
}

/** The solids on each original face. */
function solidsAt({ faces, copies, solidOf }: Skeleton, face: number): Row {
  if (firstProperSide(faces, face) === NONE) return [];
  const facets = [...membersOf(copies, face)].filter((copy) => copy < solidOf.length);
  return facets.map((facet) => solidOf[facet] + 1);
}

/** The second and the third Betti number, from the ranks of the boundary matrices. */
export function higherBettiModulo2(mesh: Mesh): [second: number, third: number] {
  const blocks = plainBlocks(mesh);
  const solids = blocksOfDimension(blocks, 3);
  const solidCount = solids.reduce((sum, block) => sum + blockLength(block), 0);
  const skeleton = skeletonOf(mesh, solids, blocksOfDimension(blocks, 2));
  const { faces, copies } = skeleton;
  const isBounding = findBasis(faces.count, (face) => solidsAt(skeleton, face), solidCount);
  // Adding boundaries of solids clears a cycle of those faces, so only the others are unknowns.
  const isUnknown = isBounding.map((bounds, face) => {
    const isOriginal = copies.starts[face + 1] > copies.starts[face];
    return isOriginal && !bounds && firstProperSide(faces, face) !== NONE ? 1 : 0;
  });
  const facesAt = (edge: number): Row =>
    Array.from(membersOf(faces.edges.sides, edge), (side) => {
      const face = faces.sides.cellOf[side];
      return isUnknown[face] ? face + 1 : ZERO;
    });
  const rank = countWhere(findBasis(faces.edges.count, facesAt, faces.count));
  return [countWhere(isUnknown) - rank, solidCount - countWhere(isBounding)];
}
