// Everything after the leading block's connectivity, for both directions. The encoder gives a mesh
// in coding order, and the decoder a blank one that is filled here.
import { countVertices, type CellBlock, type Mesh } from '@meshpipe/core';
import { codeCorners, codeOutlines } from '../cells/plain.js';
import type { Coder } from '../entropy/coder.js';
import { cellStencils } from '../stencils/corners.js';
import type { Stencils } from '../stencils/stencils.js';
import { vertexStencils } from '../stencils/vertices.js';
import { BLENDED, PICKED, codeRows, predictionFor } from '../values/rows.js';
import { codeCornerAttribute } from '../values/wedges.js';
import { placeOnGrid, roundToGrid, type Grid } from './grid.js';
import type { Layout } from './layout.js';
import { inCodingOrder } from './order.js';
import { codeShared } from './shared.js';

/** Is told what the bits since its last call were for. */
export type Meter = (
  part: 'connectivity' | 'positions' | 'order' | 'borders' | `.${string}`,
) => void;

export interface Body {
  readonly layout: Layout;
  readonly mesh: Mesh;
  /** How many vertices the leading block's codec brought. */
  readonly known: number;
  /** 1 for each vertex that other pieces hold too. */
  readonly shared: Uint8Array;
}

function codePositions(coder: Coder, stencils: Stencils, { positions }: Mesh, grid?: Grid): void {
  if (!grid) return codeRows(coder, stencils, positions, BLENDED);
  const steps = coder.isDecoder ? new Uint32Array(positions.length) : roundToGrid(positions, grid);
  codeRows(coder, stencils, steps, BLENDED);
  if (coder.isDecoder) placeOnGrid(steps, grid, positions);
}

function codeCellValues(coder: Coder, block: CellBlock, vertexCount: number, meter?: Meter): void {
  if (block.cellAttributes.length === 0 && !block.cellNumbers) return;
  const stencils = cellStencils(block, vertexCount);
  for (const attribute of block.cellAttributes) {
    codeRows(coder, stencils, attribute.values, predictionFor(attribute));
    meter?.(`.${attribute.name}`);
  }
  if (block.cellNumbers) codeRows(coder, stencils, block.cellNumbers, PICKED);
  meter?.('order');
}

export function codeBody(coder: Coder, body: Body, meter?: Meter): void {
  const { layout, mesh } = body;
  const vertexCount = countVertices(mesh);
  const blocks = inCodingOrder(mesh.cells);
  let { known } = body;
  for (const block of blocks.slice(layout.codec === '' ? 0 : 1)) {
    codeOutlines(coder, block);
    known = codeCorners(coder, block, known, vertexCount);
  }
  meter?.('connectivity');

  const stencils = vertexStencils(blocks, vertexCount);
  codePositions(coder, stencils, mesh, layout.grid);
  meter?.('positions');
  codeShared(coder, mesh, stencils, body.shared);
  meter?.('borders');
  for (const attribute of mesh.vertexAttributes) {
    codeRows(coder, stencils, attribute.values, predictionFor(attribute));
    meter?.(`.${attribute.name}`);
  }
  if (mesh.vertexNumbers) codeRows(coder, stencils, mesh.vertexNumbers, PICKED);
  meter?.('order');

  for (const block of blocks) {
    codeCellValues(coder, block, vertexCount, meter);
    for (const attribute of block.cornerAttributes) {
      codeCornerAttribute(coder, block, vertexCount, attribute);
      meter?.(`.${attribute.name}`);
    }
  }
}
