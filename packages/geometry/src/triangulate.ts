import {
  CELL_TYPES,
  Growable,
  blockLength,
  cornerOffsets,
  gatherAttributes,
  gatherRows,
  joinBlocks,
  typeCodesOf,
  withoutNumbers,
  type CellBlock,
  type Cells,
  type Mesh,
  type Positions,
} from '@meshpipe/core/internal';
import { EarClipper } from './polygon/ear-clipper.js';

export interface Triangulation {
  /** Three for each triangle: places in the `indices` of the cells that were cut. */
  readonly corners: Uint32Array;
  /** The cell that each triangle is part of, ascending. */
  readonly sources: Uint32Array;
}

const QUAD_FROM_FIRST = [0, 1, 2, 0, 2, 3];
const QUAD_FROM_SECOND = [0, 1, 3, 1, 2, 3];
/** A quad's first diagonal is given up when its smaller half is this much below the other's. */
const LOPSIDED = 1e-3;

/** The triangles of the faces that are always cut the same way, by type code. */
const PATTERNS: Readonly<Partial<Record<number, readonly number[]>>> = {
  [CELL_TYPES.triangle.code]: [0, 1, 2],
  [CELL_TYPES.triangle6.code]: [0, 3, 5, 3, 1, 4, 5, 4, 2, 3, 4, 5],
  [CELL_TYPES.quad8.code]: [0, 4, 7, 1, 5, 4, 2, 6, 5, 3, 7, 6, 4, 5, 6, 4, 6, 7],
  [CELL_TYPES.quad9.code]: [0, 4, 7, 1, 5, 4, 2, 6, 5, 3, 7, 6, 4, 5, 8, 5, 6, 8, 6, 7, 8, 7, 4, 8],
};

/** The area of the triangle at one corner of a quad, along the quad's normal and scaled by it. */
function cornerArea(points: Positions, start: number, corner: number): number {
  const quad = 3 * start;
  const tip = quad + 3 * corner;
  const after = quad + 3 * ((corner + 1) & 3);
  const before = quad + 3 * ((corner + 3) & 3);
  // (u × v) · (d × e) = (u · d)(v · e) - (u · e)(v · d), for edges u, v and diagonals d, e.
  let ud = 0;
  let ve = 0;
  let ue = 0;
  let vd = 0;
  for (let axis = 0; axis < 3; axis++) {
    const u = points[after + axis] - points[tip + axis];
    const v = points[before + axis] - points[tip + axis];
    const d = points[quad + 6 + axis] - points[quad + axis];
    const e = points[quad + 9 + axis] - points[quad + 3 + axis];
    ud += u * d;
    ve += v * e;
    ue += u * e;
    vd += v * d;
  }
  return ud * ve - ue * vd;
}

function quadPattern(points: Positions, start: number): readonly number[] {
  const fromFirst = Math.min(cornerArea(points, start, 1), cornerArea(points, start, 3));
  const fromSecond = Math.min(cornerArea(points, start, 0), cornerArea(points, start, 2));
  return fromFirst < LOPSIDED * fromSecond ? QUAD_FROM_SECOND : QUAD_FROM_FIRST;
}

/**
 * Cuts the faces among `cells` into triangles, in order, and skips cells of other dimensions.
 * @param cornerPositions x, y, z of each corner; the indices themselves are not read.
 */
export function triangulateCells(cells: Cells, cornerPositions: Positions): Triangulation {
  const offsets = cornerOffsets(cells);
  const codes = typeCodesOf(cells);
  const corners = new Growable(new Uint32Array(6 * codes.length));
  const sources = new Growable(new Uint32Array(2 * codes.length));
  const clipper = new EarClipper(corners);
  for (let cell = 0; cell < codes.length; cell++) {
    const start = offsets[cell];
    const isQuad = codes[cell] === CELL_TYPES.quad.code;
    const pattern = isQuad ? quadPattern(cornerPositions, start) : PATTERNS[codes[cell]];
    if (pattern) {
      for (let i = 0; i < pattern.length; i++) corners.push(start + pattern[i]);
    } else if (codes[cell] === CELL_TYPES.polygon.code) {
      clipper.triangulate(cornerPositions, start, offsets[cell + 1], cells.loopStarts);
    }
    while (3 * sources.length < corners.length) sources.push(cell);
  }
  return { corners: corners.view(), sources: sources.view() };
}

export function triangulateBlock(block: CellBlock, positions: Positions): Triangulation {
  return triangulateCells(block, gatherRows(positions, 3, block.indices));
}

function needsCutting(block: CellBlock): boolean {
  const isFace = CELL_TYPES[block.type].dimension === 2;
  return isFace && block.type !== 'triangle' && blockLength(block) > 0;
}

function toTriangles(block: CellBlock, positions: Positions): CellBlock {
  const { corners, sources } = triangulateBlock(block, positions);
  return {
    type: 'triangle',
    indices: gatherRows(block.indices, 1, corners),
    cellAttributes: gatherAttributes(block.cellAttributes, sources),
    cornerAttributes: gatherAttributes(block.cornerAttributes, corners),
  };
}

/**
 * Turns quads, polygons and second-order faces into triangles over the same vertices, inside
 * their outlines. Attributes follow, other cells stay, and the source order is dropped.
 * @returns `mesh` itself when its only faces are triangles.
 */
export function triangulateMesh(mesh: Mesh): Mesh {
  if (!mesh.cells.some(needsCutting)) return mesh;
  const blocks = mesh.cells.map((block) =>
    needsCutting(block) ? toTriangles(block, mesh.positions) : block,
  );
  return withoutNumbers({ ...mesh, cells: joinBlocks(blocks) });
}
