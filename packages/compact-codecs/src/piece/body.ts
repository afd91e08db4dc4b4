// Everything after the leading block's connectivity, for both directions. The encoder gives a mesh
// in coding order, and the decoder a blank one that is filled here.
import { keepSpecimen } from '@meshpipe/core/internal';
import { countVertices, type CellBlock, type Mesh, type TypedArray } from '@meshpipe/core';
import { codeCorners, codeOutlines } from '../cells/plain.js';
import type { Coder } from '../entropy/coder.js';
import { codeFaces } from '../solid/faces.js';
import { predictionOver, type Trial } from '../solid/predictions.js';
import { Solid } from '../solid/solid.js';
import { cellStencils } from '../stencils/corners.js';
import type { Stencils } from '../stencils/stencils.js';
import { vertexStencils } from '../stencils/vertices.js';
import { BLENDED, PICKED, codeRows, predictionFor, type Prediction } from '../values/rows.js';
import { codeCornerAttribute } from '../values/wedges.js';
import { placeOnGrid, roundToGrid } from './grid.js';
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
  readonly trial?: Trial;
}

/** Returns the coordinates as both ends now have them. */
function codePositions(
  coder: Coder,
  stencils: Stencils,
  body: Body,
  prediction: Prediction,
): TypedArray {
  const { positions } = body.mesh;
  const { grid } = body.layout;
  if (!grid) {
    codeRows(coder, stencils, positions, prediction);
    return positions;
  }
  const steps = coder.isDecoder ? new Uint32Array(positions.length) : roundToGrid(positions, grid);
  codeRows(coder, stencils, steps, prediction);
  if (coder.isDecoder) placeOnGrid(steps, grid, positions);
  return steps;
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
  const { layout, mesh, trial } = body;
  const vertexCount = countVertices(mesh);
  const blocks = inCodingOrder(mesh.cells);
  let { known } = body;
  let solid: Solid | undefined;
  for (const block of blocks) {
    const isLead = block === blocks[0];
    if (!isLead || layout.codec === '') {
      const done = solid && block.type === 'triangle' ? codeFaces(coder, solid, block.indices) : 0;
      codeOutlines(coder, block);
      known = codeCorners(
        coder,
        { ...block, indices: block.indices.subarray(done) },
        known,
        vertexCount,
      );
    }
    if (isLead && block.type === 'tetra') solid = new Solid(block.indices, vertexCount);
  }
  if (solid) keepSpecimen(() => new Solid(new Uint32Array(0), 0), Solid);
  meter?.('connectivity');

  const stencils = vertexStencils(blocks, vertexCount, solid);
  const points = codePositions(
    coder,
    stencils,
    body,
    solid ? predictionOver(solid, trial) : BLENDED,
  );
  meter?.('positions');
  codeShared(coder, mesh, stencils, body.shared);
  meter?.('borders');
  for (const attribute of mesh.vertexAttributes) {
    let prediction = predictionFor(attribute);
    if (solid && prediction === BLENDED) prediction = predictionOver(solid, trial, points);
    codeRows(coder, stencils, attribute.values, prediction);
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
