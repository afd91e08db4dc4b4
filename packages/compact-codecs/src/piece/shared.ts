import { findBlock, type Mesh } from '@meshpipe/core';
import type { Coder } from '../entropy/coder.js';
import { FIRST_NEIGHBOUR, ROW, STENCIL_WIDTH, type Stencils } from '../stencils/stencils.js';

/** 0 where the triangles close about a vertex, since each neighbour then comes in and goes out. */
function imbalances(indices: Uint32Array, vertexCount: number): Int32Array {
  const sums = new Int32Array(vertexCount);
  for (let corner = 0; corner < indices.length; corner += 3) {
    const a = indices[corner];
    const b = indices[corner + 1];
    const c = indices[corner + 2];
    sums[a] += b - c;
    sums[b] += c - a;
    sums[c] += a - b;
  }
  return sums;
}

function codeFlags(coder: Coder, table: Int32Array, borders: Int32Array, flags: Uint8Array): void {
  const odds = new Int32Array(8);
  for (let at = 0, lastOnBorder = 0; at < table.length; at += STENCIL_WIDTH) {
    const vertex = table[at + ROW];
    const isOnBorder = borders[vertex] !== 0;
    const neighbour = table[at + FIRST_NEIGHBOUR];
    const beside = neighbour < flags.length ? flags[neighbour] : 0;
    const context = (isOnBorder ? 4 + 2 * lastOnBorder : 0) + beside;
    flags[vertex] = coder.bit(odds, context, flags[vertex]);
    if (isOnBorder) lastOnBorder = flags[vertex];
  }
}

/** Which vertices other pieces hold too. They are on the border, and beside each other. */
export function codeShared(coder: Coder, mesh: Mesh, stencils: Stencils, flags: Uint8Array): void {
  if (coder.bits(Number(flags.includes(1)), 1) === 0) return;
  const { table, rowCount } = stencils;
  const borders = imbalances(findBlock(mesh, 'triangle')?.indices ?? new Uint32Array(0), rowCount);
  codeFlags(coder, table, borders, flags);
}
