// The cut-border of a closed surface of genus 0 in two stacks, with a code that takes less than
// 4.92 bits a vertex. Each operation takes constant time. The current loop is a run B … A of the
// vertex stack, and the gate is A→B:
//
//     │ waiting loop │ │ B … X … A │        C pushes X, L pops A, and R moves `start` past B.
//                      start     end        S moves `start` to X, and leaves B … X waiting.
import { damaged, type Coder } from '../../entropy/coder.js';
import { OFFSET_CODES, codeOffset } from '../../entropy/indices.js';
import { C, E, L, R, S } from '../edgebreaker/clers.js';

// The chances of C, R, L, S and E in 24ths. They give C 1 bit, R and L 2, and an S with its E 4.
// prettier-ignore
const WEIGHTS = Int32Array.of(
  9, 6, 6, 3, 0,
  12, 8, 0, 4, 0,
  12, 0, 0, 0, 12,
);
const USUAL = 0;
const AFTER_C = 5;
const IN_TRIANGLE = 10;

/** Up to this length of a loop, all its splits take the same bits. */
const SHORT_LOOP = 9;

/** Where X lies in a loop, with B at 0. A place near A is counted back from there. */
function codePlace(coder: Coder, length: number, place: number): number {
  let coded = 0;
  if (length > SHORT_LOOP) {
    const back = length - 1 - place;
    const offset = codeOffset(coder, OFFSET_CODES.mixed, back < place ? -back : place);
    coded = offset < 0 ? length - 1 + offset : offset;
  } else if (length > 4) {
    coded = 2 + coder.uniform(place - 2, length - 4);
  }
  if (coded < 2 || coded > length - 3) throw damaged('a split is not on the cut-border');
  return coded;
}

/**
 * Codes a letter for each triangle but the first of a component. The decoder gives zeros.
 * @param places Where X lies for each S, by triangle.
 * @returns The triangles.
 */
export function runTwoStacks(coder: Coder, letters: Uint8Array, places?: Uint32Array): Uint32Array {
  const indices = new Uint32Array(3 * letters.length);
  const vertices = new Uint32Array(letters.length + 2);
  const loops: number[] = [];
  let start = 0;
  let end = 0;
  let vertexCount = 0;
  for (let triangle = 0, letter = E; triangle < letters.length; triangle++) {
    const corner = 3 * triangle;
    if (start === end) {
      for (let k = 0; k < 3; k++) indices[corner + k] = vertices[(k + 2) % 3] = vertexCount++;
      end = 2;
      continue;
    }
    const length = end - start + 1;
    const row = length === 3 ? IN_TRIANGLE : letter === C ? AFTER_C : USUAL;
    letter = coder.weighted(WEIGHTS, row, 24, letters[triangle]);
    indices[corner] = vertices[start];
    indices[corner + 1] = vertices[end];
    if (letter === C) indices[corner + 2] = vertices[++end] = vertexCount++;
    else if (letter === R) indices[corner + 2] = vertices[++start];
    else if (letter === L) indices[corner + 2] = vertices[--end];
    else if (letter === S) {
      const x = start + codePlace(coder, length, places?.[triangle] ?? 2);
      loops.push(start, x);
      indices[corner + 2] = vertices[(start = x)];
    } else {
      indices[corner + 2] = vertices[start + 1];
      end = loops.pop() ?? 0;
      start = loops.pop() ?? 0;
    }
  }
  if (start !== end) throw damaged('a surface is not closed');
  return indices;
}
