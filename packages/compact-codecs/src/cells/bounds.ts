import type { CellBlock } from '@meshpipe/core';
import { TUTTE_BITS_PER_VERTEX, entropyOf } from '../entropy/measures.js';
import { LETTERS } from './edgebreaker/clers.js';
import { spell } from './edgebreaker/spell.js';
import { entropyOfOperations } from './tetra/cut-border/entropy.js';
import { cutIntoFans } from './surface/cut.js';
import { fillWithDummies } from './surface/fill.js';
import { surfaceOf } from './surface/orient.js';

/** The entropy of letters, each given the `order` before it. */
function entropyOfLetters(letters: Uint8Array, order: number): number {
  const contexts = LETTERS ** order;
  const counts = new Float64Array(contexts * LETTERS);
  for (let at = 0, run = 0; at < letters.length; at++) {
    run = (run % contexts) * LETTERS + letters[at];
    counts[run]++;
  }
  let bits = 0;
  for (let row = 0; row < counts.length; row += LETTERS) {
    bits += entropyOf(counts.subarray(row, row + LETTERS));
  }
  return bits;
}

function entropyOfValences(indices: Uint32Array, vertexCount: number): number {
  const valences = new Uint32Array(vertexCount);
  for (let corner = 0; corner < indices.length; corner++) valences[indices[corner]]++;
  const counts = new Float64Array(valences.reduce((most, count) => Math.max(most, count), 0) + 1);
  for (let vertex = 0; vertex < vertexCount; vertex++) counts[valences[vertex]]++;
  return entropyOf(counts);
}

/**
 * What to compare the size of coded triangles with, in bits for the whole block. They are of the block
 * cut into manifolds and closed, and leave out the tables that undo that. Tetrahedra have the
 * entropy of their cut-border operations, and other cells nothing.
 */
export function connectivityBounds(block: CellBlock, vertexCount: number): Record<string, number> {
  if (block.type === 'tetra') return { entropy: entropyOfOperations(block.indices, vertexCount) };
  if (block.type !== 'triangle') return {};
  const closed = fillWithDummies(cutIntoFans(surfaceOf(block.indices, vertexCount)));
  const { letters } = spell(closed);
  return {
    entropy: entropyOfLetters(letters, 0),
    conditionalEntropy: entropyOfLetters(letters, 3),
    valenceEntropy: entropyOfValences(closed.indices, closed.vertexCount),
    tutte: TUTTE_BITS_PER_VERTEX * closed.vertexCount,
  };
}
