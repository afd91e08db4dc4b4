// A fragment is what a chunk holds of a component. Fragment 0 is all the components that lie
// wholly inside the chunk; the others are numbered in the order of their shared vertices.
import {
  cornerOffsets,
  countCells,
  countVertices,
  findRoot,
  gatherRows,
  range,
  unusedVertices,
  unite,
  type Mesh,
} from '@meshpipe/core/internal';
import { contactsAt } from '../classes/meetings.js';
import { defineTask } from '../tasks/task.js';
import type { Piece } from './chunk.js';
import { splitPiece } from './split.js';

/** Unites the corners of each cell. Gives one vertex of each element. */
function connect(mesh: Mesh, unused: Uint32Array, parents: Uint32Array): Uint32Array {
  const vertexOf = new Uint32Array(countCells(mesh) + unused.length);
  let element = 0;
  for (const block of mesh.cells) {
    const offsets = cornerOffsets(block);
    for (let cell = 1; cell < offsets.length; cell++) {
      const first = block.indices[offsets[cell - 1]];
      vertexOf[element++] = first;
      for (let at = offsets[cell - 1] + 1; at < offsets[cell]; at++) {
        unite(parents, first, block.indices[at]);
      }
    }
  }
  vertexOf.set(unused, element);
  return vertexOf;
}

function fragmentsOf({ mesh, shared }: Piece) {
  const unused = unusedVertices(mesh);
  const parents = range(0, countVertices(mesh));
  const vertexOfElement = connect(mesh, unused, parents);
  const fragmentOf = new Uint32Array(parents.length);
  let count = 1;
  for (const vertex of shared) fragmentOf[findRoot(parents, vertex)] ||= count++;
  for (let vertex = 0; vertex < parents.length; vertex++) {
    fragmentOf[vertex] = fragmentOf[findRoot(parents, vertex)];
  }
  const ofShared = gatherRows(fragmentOf, 1, shared);
  return { count, unused, ofShared, ofElement: gatherRows(fragmentOf, 1, vertexOfElement) };
}

/** The elements of each fragment, and the keys at which it may go on. */
export const findFragments = defineTask(import.meta.url, 'findFragments', (piece: Piece) => {
  const { count, ofShared, ofElement } = fragmentsOf(piece);
  const sizes = new Float64Array(count);
  for (let element = 0; element < ofElement.length; element++) sizes[ofElement[element]]++;
  return { count, openCount: count, values: sizes, contacts: contactsAt(piece.keys, ofShared) };
});

export const splitFragments = defineTask(
  import.meta.url,
  'splitFragments',
  (input: { piece: Piece; groupOfFragment: Uint32Array; groupCount: number }) => {
    const { unused, ofElement } = fragmentsOf(input.piece);
    const partOf = gatherRows(input.groupOfFragment, 1, ofElement);
    // Fragments share no vertex, so no key is made.
    return splitPiece(input.piece, { unused, partOf, partCount: input.groupCount }, 0);
  },
);
