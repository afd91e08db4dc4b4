import {
  countVertices,
  fixedCorners,
  flagsAt,
  gatherAttributes,
  gatherRows,
  selectCells,
  selectVertices,
  unusedVertices,
  type CellBlock,
  type Mesh,
  keepSpecimen,
} from '@meshpipe/core/internal';
import { CELL_ENCODERS } from '../cells/encoders.js';
import type { RangeEncoder } from '../entropy/range-encoder.js';
import { arrangeFaces } from '../solid/arrange-faces.js';
import type { Trial } from '../solid/predictions.js';
import { ValueEncoder } from '../values/analyst.js';
import { codeBody, type Meter } from './body.js';
import type { Grid } from './grid.js';
import { codeLayout, describeMesh, leastLength, type Layout } from './layout.js';
import { orderLooseVertices } from './loose-vertices.js';
import { FirstUse, inCodingOrder } from './order.js';
import { codeTurns } from './turns.js';

export interface PieceOptions {
  /** `plain`, or a name in `CELL_ENCODERS`. A cell type that lacks it gets its default. */
  readonly codec?: string;
  /** It must cover the mesh. Without it, positions keep every bit. */
  readonly grid?: Grid;
  /** The vertices that other pieces hold too. */
  readonly shared?: Uint32Array;
}

export interface EncodedPiece {
  readonly bytes: Uint8Array;
  /** For each vertex that the decoder will give, the vertex of the mesh that it is. */
  readonly sources: Uint32Array;
  /** The bits spent on each part. That of an attribute is its name after a dot. */
  readonly parts: Record<string, number>;
}

function chooseCodec(lead: CellBlock | undefined, wanted = ''): string {
  const names = Object.keys((lead && CELL_ENCODERS[lead.type]) ?? {});
  if (wanted === 'plain' || names.length === 0) return '';
  return names.includes(wanted) ? wanted : names[0];
}

function cellsOf(corners: Uint32Array, size: number): Uint32Array {
  const cells = new Uint32Array(corners.length / size);
  for (let cell = 0; cell < cells.length; cell++) cells[cell] = corners[cell * size] / size;
  return cells;
}

/** The cells of these corners, which are turned to start there unless they must keep their order. */
function rearranged(block: CellBlock, corners: Uint32Array, { hasOrder }: Layout): CellBlock {
  const ordered = selectCells(block, cellsOf(corners, fixedCorners(block)));
  if (hasOrder) return ordered;
  const cornerAttributes = gatherAttributes(block.cornerAttributes, corners);
  return { ...ordered, indices: gatherRows(block.indices, 1, corners), cornerAttributes };
}

/** Codes the leading block's connectivity, and returns the block as the decoder will have it. */
function encodeLead(encoder: RangeEncoder, layout: Layout, block: CellBlock, meter: Meter) {
  const encodeCells = CELL_ENCODERS[block.type]?.[layout.codec];
  if (!encodeCells) return block;
  const corners = encodeCells(encoder, block.indices, layout.vertices);
  meter('connectivity');
  const ordered = rearranged(block, corners, layout);
  if (layout.hasOrder) {
    codeTurns(encoder, corners, fixedCorners(block));
    meter('order');
  }
  return ordered;
}

const trial: Trial = (code) => {
  const encoder = new ValueEncoder();
  code(encoder);
  return encoder.bitCount;
};

function padded(bytes: Uint8Array, length: number): Uint8Array {
  const longer = new Uint8Array(Math.max(bytes.length, length));
  longer.set(bytes);
  return longer;
}

/**
 * Codes a valid mesh, but not its metadata, into bytes that need no others to be decoded. Vertices
 * and cells come back in another order, and cells turned. If the mesh has the numbers of its
 * vertices and cells, those come back too, and no cell is turned.
 */
export function encodePiece(mesh: Mesh, options: PieceOptions = {}): EncodedPiece {
  const encoder = new ValueEncoder();
  const parts: Record<string, number> = {};
  let counted = 0;
  const meter = (part: string): void => {
    parts[part] = (parts[part] ?? 0) + encoder.bitCount - counted;
    counted = encoder.bitCount;
  };

  const blocks = inCodingOrder(mesh.cells);
  const codec = chooseCodec(blocks[0], options.codec);
  const layout = codeLayout(encoder, { ...describeMesh(mesh), codec, grid: options.grid });
  meter('layout');

  const numbering = new FirstUse(layout.vertices);
  const cells = [...mesh.cells];
  let known = 0;
  let tetrahedra: Uint32Array | undefined;
  for (const block of blocks) {
    const isLead = block === blocks[0] && codec !== '';
    let ordered = isLead ? encodeLead(encoder, layout, block, meter) : block;
    if (isLead && block.type === 'tetra') tetrahedra = ordered.indices;
    if (tetrahedra && block.type === 'triangle') {
      ordered = rearranged(block, arrangeFaces(tetrahedra, block.indices, layout.vertices), layout);
    }
    cells[cells.indexOf(block)] = { ...ordered, indices: numbering.rename(ordered.indices) };
    if (isLead) known = numbering.count;
  }
  if (numbering.count < layout.vertices) {
    numbering.rename(orderLooseVertices(mesh.positions, unusedVertices(mesh)));
  }

  const { sources } = numbering;
  const flags = flagsAt(options.shared ?? new Uint32Array(0), countVertices(mesh));
  const arranged = { ...selectVertices(mesh, sources), cells };
  codeBody(
    encoder,
    { layout, mesh: arranged, known, shared: gatherRows(flags, 1, sources), trial },
    meter,
  );
  keepSpecimen(() => [new ValueEncoder(), new FirstUse(0)], encodePiece);
  return { bytes: padded(encoder.finish(), leastLength(layout)), sources, parts };
}
