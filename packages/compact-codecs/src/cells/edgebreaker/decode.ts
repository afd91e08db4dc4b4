// Spirale Reversi: the letters are read from the last to the first. Each adds its triangle, and
// glues it to all of its neighbours that were spelled after it. The vertices are what the glue
// makes of the corners.
import { NONE, numberClasses, range, unite } from '@meshpipe/core/internal';
import { next, type Halfedge } from '@meshpipe/directed-edge';
import { damaged } from '../../entropy/coder.js';
import type { CellDecoder } from '../codec.js';
import { C, E, R, S, type Clers } from './clers.js';
import { codeAdaptively, codeHandles, codeTightly, type LetterCode } from './codes.js';

/** Loose triangles, and the loops of their edges that have no twin yet. */
class Patchwork {
  readonly corners: Uint32Array;
  private readonly after: Int32Array;
  private readonly before: Int32Array;

  constructor(cornerCount: number) {
    this.corners = range(0, cornerCount);
    this.after = new Int32Array(cornerCount);
    this.before = new Int32Array(cornerCount);
    for (let h = 0; h < cornerCount; h++) this.link(h, next(h as Halfedge));
  }

  glue(h: number, twin: number): void {
    const { corners, after, before } = this;
    unite(corners, h, next(twin as Halfedge));
    unite(corners, twin, next(h as Halfedge));
    const beforeTwin = before[twin];
    const afterH = after[h];
    this.link(before[h], after[twin]);
    this.link(beforeTwin, afterH);
  }

  /** Closes the fan about the end of `h`. */
  zip(h: number): void {
    this.glue(h, this.after[h]);
  }

  private link(edge: number, following: number): void {
    this.after[edge] = following;
    this.before[following] = edge;
  }
}

/** The triangles that a string spells, with their vertices numbered by first use. */
export function unspell({ letters, handles }: Clers): Uint32Array {
  const patchwork = new Patchwork(3 * letters.length);
  // The gate of each branch that awaits its S, above a NONE for the component's first triangle.
  const branches: number[] = [];
  let gate: number = NONE;
  for (let corner = 3 * letters.length - 3; corner >= 0; corner -= 3) {
    const letter = letters[corner / 3];
    const left = corner + 1;
    const right = corner + 2;
    if (letter === E) {
      branches.push(gate);
      gate = corner;
      continue;
    }
    if (gate === NONE) throw damaged('a triangle leads nowhere');
    const branch = letter === S ? (handles.get(left) ?? branches.pop()) : undefined;
    if (branch === NONE) {
      patchwork.glue(corner, gate);
      patchwork.zip(right);
      patchwork.zip(left);
      gate = NONE;
    } else {
      patchwork.glue(letter === R ? left : right, gate);
      if (letter === C) patchwork.zip(left);
      if (branch !== undefined) patchwork.glue(left, branch);
      gate = corner;
    }
  }
  if (gate !== NONE) throw damaged('a surface has no first triangle');
  return new Uint32Array(numberClasses(patchwork.corners).classOf.buffer);
}

const codeAsFlagged: LetterCode = (decoder, letters) =>
  (decoder.bits(0, 1) === 1 ? codeAdaptively : codeTightly)(decoder, letters);

/** It needs room for three vertices a triangle. */
export function edgebreakerDecoder(code = codeAsFlagged): CellDecoder {
  return (decoder, cellCount) => {
    const clers: Clers = { letters: new Uint8Array(cellCount), handles: new Map() };
    code(decoder, clers.letters);
    codeHandles(decoder, clers.handles, 3 * cellCount);
    return unspell(clers);
  };
}
