// The arrays of a PEMB by name, as they are counted, stored and opened.
import { WORDS_PER_BLOCK, blocksFor, samplesFor, type BitVectorArrays } from './bit-vector.js';
import { nodesFor } from './min-tree.js';
import type { ParenthesesArrays } from './parentheses.js';
import { WordsInMemory, type Words } from './words.js';

export interface PembCounts {
  readonly vertices: number;
  readonly edges: number;
  readonly faces: number;
  readonly holes: number;
  readonly components: number;
}

export interface PembArrays<T, Bytes = T> {
  /** The paper's A: 1 for each halfedge of the tour that is in the spanning tree. */
  readonly kinds: BitVectorArrays<T>;
  /** B, of the halfedges in the tree: 0 for the first half of an edge, and 1 for the second. */
  readonly primal: ParenthesesArrays<T, Bytes>;
  /** B*, the same of the other halfedges. They cross a spanning tree of the loops. */
  readonly dual: ParenthesesArrays<T, Bytes>;
  /** The first halfedge of each component, and the end of the last. */
  readonly starts: T;
  /** The loops that are no faces, ascending. */
  readonly holes: T;
}

export type PembValues = PembArrays<Int32Array, Uint8Array>;

export interface ArrayShape {
  readonly name: string;
  readonly type: 'int32' | 'uint8';
  readonly length: number;
}

/** Asks `get` for every array of a PEMB with these counts. */
export function collectArrays<T>(counts: PembCounts, get: (shape: ArrayShape) => T): PembArrays<T> {
  const integers = (name: string, length: number): T => get({ name, type: 'int32', length });
  const bits = (name: string, length: number): BitVectorArrays<T> => ({
    words: integers(`${name}.words`, WORDS_PER_BLOCK * blocksFor(length)),
    ranks: integers(`${name}.ranks`, 2 * blocksFor(length)),
    samples: integers(`${name}.samples`, samplesFor(length)),
  });
  const parentheses = (name: string, length: number): ParenthesesArrays<T> => ({
    ...bits(name, length),
    dips: get({ name: `${name}.dips`, type: 'uint8', length: WORDS_PER_BLOCK * blocksFor(length) }),
    lows: integers(`${name}.lows`, nodesFor(blocksFor(length))),
  });
  const treeEdges = counts.vertices - counts.components;
  return {
    kinds: bits('kinds', 2 * counts.edges),
    primal: parentheses('primal', 2 * treeEdges),
    dual: parentheses('dual', 2 * (counts.edges - treeEdges)),
    starts: integers('starts', counts.components + 1),
    holes: integers('holes', counts.holes),
  };
}

/** The bytes of all arrays, indexes included. */
export function pembBytes(counts: PembCounts): number {
  let bytes = 0;
  collectArrays(counts, ({ type, length }) => (bytes += type === 'uint8' ? length : 4 * length));
  return bytes;
}

/** Under the names that `collectArrays` asks for. */
export function arraysByName(values: PembValues): Map<string, Int32Array | Uint8Array> {
  const { starts, holes, ...vectors } = values;
  const parts = Object.entries(vectors).flatMap(([vector, arrays]) =>
    Object.entries({ ...arrays }).map(([part, array]) => [`${vector}.${part}`, array] as const),
  );
  return new Map([...parts, ['starts', starts], ['holes', holes]]);
}

export function wordsOf(built: { counts: PembCounts; values: PembValues }): PembArrays<Words> {
  const arrays = arraysByName(built.values);
  const named = ({ name }: ArrayShape): Words => new WordsInMemory(arrays.get(name) as Int32Array);
  return collectArrays(built.counts, named);
}
