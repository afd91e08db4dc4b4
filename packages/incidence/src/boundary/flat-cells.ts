// A solid with no volume has no sign, so it is oriented like its neighbours. Flat solid i has two
// nodes, 2i + 2 for "as given" and 2i + 3 for "turned", and nodes 0 and 1 stand for true and false.
// A face unites the nodes that imply each other.
import { KeyIndex, NONE, findRoot, range, unite } from '@meshpipe/core/internal';
import type { Rows } from '../tables/rows.js';
import { countFacets, type Faces } from './faces.js';

export interface FlatCells {
  /** 1 for each facet to turn over. */
  readonly isTurned: Uint8Array;
  readonly turnedCount: number;
  /** The numbers of the solids that only a neighbour in another piece can orient. */
  readonly waiting: KeyIndex;
}

function runSameWay({ offsets, indices }: Rows, a: number, b: number): boolean {
  const at = indices.indexOf(indices[offsets[a]], offsets[b]);
  return indices[at + 1 < offsets[b + 1] ? at + 1 : offsets[b]] === indices[offsets[a] + 1];
}

/** @param nodes For each facet, the node that says it is right as it is. */
function linkNeighbors(faces: Faces, nodes: Uint32Array, parents: Uint32Array): void {
  const { starts, members } = faces.groups;
  for (let face = 0; face < faces.count; face++) {
    if (countFacets(faces, face) !== 2) continue;
    let first = NONE;
    for (let at = starts[face]; at < starts[face + 1]; at++) {
      const facet = members[at];
      if (faces.places[facet] === NONE) continue;
      if (first === NONE) {
        first = facet;
        continue;
      }
      const implied = nodes[facet] ^ Number(runSameWay(faces.outlines, first, facet));
      // In a tangled mesh the neighbours may disagree, and the first one decides.
      if (findRoot(parents, nodes[first]) === findRoot(parents, implied ^ 1)) continue;
      unite(parents, nodes[first], implied);
      unite(parents, nodes[first] ^ 1, implied ^ 1);
    }
  }
}

export function orientFlatCells(faces: Faces): FlatCells {
  const { numbers, places, flatCells, groups } = faces;
  const isTurned = new Uint8Array(places.length);
  const waiting = new KeyIndex();
  if (flatCells.length === 0) return { isTurned, turnedCount: 0, waiting };

  const flat = KeyIndex.of(flatCells);
  const nodes = range(0, places.length).map((cell) =>
    places[cell] === NONE ? 0 : 2 * (flat.find(numbers[cell]) + 1),
  );
  const parents = range(0, 2 * (flat.size + 1));
  linkNeighbors(faces, nodes, parents);
  // A root is the least node: 0 or 1 if the answer is known, and else one of the cluster's first solid.
  const isClusterOpen = new Uint8Array(flat.size + 1);
  for (let face = 0; face < faces.count; face++) {
    for (let at = groups.starts[face]; at < groups.starts[face + 1]; at++) {
      const root = findRoot(parents, nodes[groups.members[at]]);
      isTurned[groups.members[at]] = root & 1;
      if (root > 1 && faces.isOpen[face]) isClusterOpen[root >> 1] = 1;
    }
  }
  let turnedCount = 0;
  for (let cell = 0; cell < flat.size; cell++) {
    const root = findRoot(parents, 2 * (cell + 1));
    if (isClusterOpen[root >> 1]) waiting.add(flatCells[cell]);
    else turnedCount += root & 1;
  }
  return { isTurned, turnedCount, waiting };
}
