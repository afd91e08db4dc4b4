// A glTF has attributes on vertices only, so a vertex is repeated for each set of corner values.
import {
  convertArray,
  gatherAttributes,
  gatherRows,
  hash32,
  selectVertices,
  type Attribute,
  type CellBlock,
  type Vertices,
} from '@meshpipe/core/internal';
import { followLeaders } from '@meshpipe/repair/internal';

export interface Indexed extends Vertices {
  readonly indices: Uint32Array;
}

/** Whether two corners have the same words in a table with rows of `width`. */
function areEqual(words: Int32Array, width: number, a: number, b: number): boolean {
  for (let k = 0; k < width; k++) if (words[a * width + k] !== words[b * width + k]) return false;
  return true;
}

/** For each corner, the first one that has the same leader and the same row. */
function refine(leaders: Uint32Array, words: Int32Array, width: number): Uint32Array {
  const refined = new Uint32Array(leaders.length);
  // A slot holds a corner plus one, or 0.
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(1.25 * leaders.length + 1)));
  const mask = slots.length - 1;
  for (let corner = 0; corner < leaders.length; corner++) {
    let hash = leaders[corner];
    for (let k = 0; k < width; k++) hash = hash32(hash) ^ words[corner * width + k];
    let slot = hash32(hash) & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const other = slots[slot] - 1;
      if (leaders[other] === leaders[corner] && areEqual(words, width, other, corner)) break;
    }
    if (slots[slot] === 0) slots[slot] = corner + 1;
    refined[corner] = slots[slot] - 1;
  }
  return refined;
}

/** The bits of the values as they will be stored. */
function wordsOf({ values }: Attribute): Int32Array {
  const floats = convertArray(values, 'float32');
  return new Int32Array(floats.buffer, floats.byteOffset, floats.length);
}

export function splitSeams(vertices: Vertices, { indices, cornerAttributes }: CellBlock): Indexed {
  if (cornerAttributes.length === 0) return { ...vertices, indices };
  let leaders = indices;
  for (const one of cornerAttributes) leaders = refine(leaders, wordsOf(one), one.size);
  const { numbers, survivors } = followLeaders(leaders);
  const { positions, vertexAttributes } = selectVertices(
    vertices,
    gatherRows(indices, 1, survivors),
  );
  const isOnCorners = ({ name }: Attribute) => cornerAttributes.some((one) => one.name === name);
  const all = [
    ...vertexAttributes.filter((one) => !isOnCorners(one)),
    ...gatherAttributes(cornerAttributes, survivors),
  ];
  return { positions, vertexAttributes: all, indices: numbers };
}
