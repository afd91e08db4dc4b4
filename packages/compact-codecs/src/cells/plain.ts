// Cells of any type, in their own order. Vertices are numbered by first use, so a corner is the
// next new vertex, repeats a recent corner, or is told by its distance from an earlier one.
import { NONE, fixedCorners, type CellBlock } from '@meshpipe/core/internal';
import { codeSymbol, damaged, type Coder } from '../entropy/coder.js';
import { IntegerModel } from '../entropy/integer-model.js';

/** A repeat is looked for this many corners back. */
const WINDOW_BITS = 6;
const WINDOW = 1 << WINDOW_BITS;
/** Corners further into a cell share the contexts of the last place. */
const PLACES = 27;

const NEW = 0;
const RECENT = 1;
const FAR = 2;
const KINDS = 3;

/** The offsets and loop starts of polygons and polyhedra. The decoder fills them. */
export function codeOutlines(coder: Coder, { offsets, loopStarts, indices }: CellBlock): void {
  if (!offsets) return;
  const sizes = new IntegerModel();
  for (let cell = 1; cell < offsets.length; cell++) {
    const start = offsets[cell - 1];
    const end = start + 1 + sizes.natural(coder, Math.max(0, offsets[cell] - start - 1), 0, 2);
    if (end > indices.length) throw damaged('a cell has too many corners');
    offsets[cell] = end;
  }
  if (offsets[offsets.length - 1] !== indices.length) throw damaged('a corner is in no cell');
  if (!loopStarts) return;

  const odds = new Int32Array(PLACES);
  for (let corner = 0, cell = 0, run = 0; corner < indices.length; corner++) {
    const startsCell = corner === offsets[cell];
    if (startsCell) cell++;
    const context = startsCell ? 0 : Math.min(run, PLACES - 1);
    loopStarts[corner] = coder.bit(odds, context, loopStarts[corner]);
    run = startsCell || loopStarts[corner] === 1 ? 1 : run + 1;
  }
}

/**
 * The corners of a block whose vertices are numbered by first use. The decoder fills them.
 * @param known How many vertices earlier blocks used.
 * @returns How many are known after this one.
 */
export function codeCorners(
  coder: Coder,
  block: CellBlock,
  known: number,
  vertexCount: number,
): number {
  const { indices, offsets } = block;
  const corners = fixedCorners(block);
  const odds = new Int32Array(2 * KINDS * PLACES);
  const repeats = new Int32Array(PLACES * WINDOW);
  const jumps = new IntegerModel(PLACES);
  const lastCorner = new Int32Array(vertexCount).fill(NONE);
  const lastJump = new Float64Array(PLACES);
  let count = known;
  let kind = NEW;
  for (let corner = 0, cell = 0, start = 0; corner < indices.length; corner++) {
    if (corner === (offsets ? offsets[cell + 1] : start + corners)) {
      start = corner;
      cell++;
    }
    const place = Math.min(corner - start, PLACES - 1);
    const context = KINDS * place + kind;
    let vertex = indices[corner];
    const back = lastCorner[vertex] === NONE ? Infinity : corner - lastCorner[vertex];
    if (coder.bit(odds, 2 * context, vertex === count ? 1 : 0) === 1) {
      kind = NEW;
      vertex = count++;
    } else if (coder.bit(odds, 2 * context + 1, back <= WINDOW ? 1 : 0) === 1) {
      kind = RECENT;
      vertex = indices[corner - 1 - codeSymbol(coder, repeats, place, back - 1, WINDOW_BITS)];
    } else {
      kind = FAR;
      vertex = lastJump[place] += jumps.folded(coder, vertex - lastJump[place], place);
    }
    if (!(vertex >= 0 && vertex < count && count <= vertexCount)) {
      throw damaged('a corner has no vertex');
    }
    indices[corner] = vertex;
    lastCorner[vertex] = corner;
  }
  return count;
}
