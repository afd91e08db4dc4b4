// The corners at a vertex that have the same value are a wedge. Wedges are the vertices of the mesh
// cut along its seams and creases, so their values are coded as those of that mesh's vertices.
import {
  NONE,
  allocateLike,
  bytesOf,
  cornerOffsets,
  gatherRows,
  type Attribute,
  type CellBlock,
} from '@meshpipe/core/internal';
import type { Coder } from '../entropy/coder.js';
import { vertexStencils } from '../stencils/vertices.js';
import { codeRows, predictionFor } from './rows.js';
import { haveSameBytes } from './same-bytes.js';

/** Older wedges of a vertex are forgotten, and coded again if they return. */
const RANKS = 4;
// What became of a corner, which is the context of the next two.
const FIRST_AT_VERTEX = 0;
const USUAL = 1;
const OLDER = 2;
const NEW = 3;
const HISTORIES = 16;

/** @returns The wedge of each corner, numbered by first use, and the first corner of each wedge. */
function codeWedges(coder: Coder, block: CellBlock, vertexCount: number, attribute: Attribute) {
  const { indices } = block;
  const offsets = cornerOffsets(block);
  const bytes = bytesOf(attribute.values);
  const width = attribute.size * attribute.values.BYTES_PER_ELEMENT;
  const wedges = new Uint32Array(indices.length);
  const firstCorners = new Uint32Array(indices.length);
  // The wedges of a vertex are a list, with the last used first.
  const latest = new Int32Array(vertexCount).fill(NONE);
  const older = new Int32Array(indices.length);
  const odds = new Int32Array(2 * 3 * HISTORIES * RANKS);
  let count = 0;
  for (let corner = 0, cell = 0, history = 0; corner < indices.length; corner++) {
    if (corner === offsets[cell + 1]) cell++;
    const vertex = indices[corner];
    const context = RANKS * (HISTORIES * Math.min(corner - offsets[cell], 2) + history);
    let wedge = latest[vertex];
    let newer = NONE;
    for (let rank = 0; wedge !== NONE; rank++) {
      const isSame = !coder.isDecoder && haveSameBytes(bytes, firstCorners[wedge], corner, width);
      const slot = 2 * (context + rank) + Number(older[wedge] === NONE);
      if (coder.bit(odds, slot, Number(isSame)) === 1) break;
      newer = wedge;
      wedge = rank === RANKS - 1 ? NONE : older[wedge];
    }
    let outcome = newer === NONE ? USUAL : OLDER;
    if (wedge === NONE) {
      outcome = newer === NONE ? FIRST_AT_VERTEX : NEW;
      firstCorners[(wedge = count++)] = corner;
    } else if (newer !== NONE) {
      older[newer] = older[wedge];
    }
    if (outcome !== USUAL) older[wedge] = latest[vertex];
    wedges[corner] = latest[vertex] = wedge;
    history = (4 * history + outcome) % HISTORIES;
  }
  return { wedges, firstCorners: firstCorners.subarray(0, count) };
}

/** The decoder fills the attribute. */
export function codeCornerAttribute(
  coder: Coder,
  block: CellBlock,
  vertexCount: number,
  attribute: Attribute,
): void {
  const { values, size } = attribute;
  const { wedges, firstCorners } = codeWedges(coder, block, vertexCount, attribute);
  const stencils = vertexStencils([{ ...block, indices: wedges }], firstCorners.length);
  const rows = coder.isDecoder
    ? allocateLike(values, size * firstCorners.length)
    : gatherRows(values, size, firstCorners);
  codeRows(coder, stencils, rows, predictionFor(attribute));
  if (coder.isDecoder) values.set(gatherRows(rows, size, wedges));
}
