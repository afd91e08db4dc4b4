// Turns triangles counter-clockwise seen from above, and finds those that have no area.
import {
  CELL_TYPES,
  MeshpipeError,
  blockLength,
  createBlock,
  findBlock,
  gatherAttributes,
  gatherRows,
  indicesWhere,
  range,
  selectCells,
  type CellBlock,
  type Mesh,
  type Positions,
} from '@meshpipe/core/internal';
import { longestSide, orient2d, triangleArea } from '@meshpipe/geometry/internal';

// A counter-clockwise triangle has winding 0.
const CLOCKWISE = 1;
const FLAT = 2;
/** It repeats a vertex, so it has no three edges. */
const COLLAPSED = 3;

export interface Triangles {
  readonly block: CellBlock;
  /** The longest side of each, counted from its first. */
  readonly longest: Uint8Array;
  /** Those of `block` that have no area. */
  readonly flat: Uint32Array;
  /** Those that repeat a vertex, and are not in `block`. */
  readonly dropped: CellBlock;
  readonly turnedCount: number;
}

/** For a message. */
export function placeOf(positions: Positions, vertex: number): string {
  return `(${positions[3 * vertex]}, ${positions[3 * vertex + 1]})`;
}

export function notPlanar(fault: string, positions: Positions, vertex: number): MeshpipeError {
  const finding = `seen along z, ${fault} at ${placeOf(positions, vertex)}`;
  const advice = 'it must be a plane mesh or a terrain with z up';
  return new MeshpipeError('input', `the surface is not planar: ${finding}; ${advice}`);
}

/** Finds the longest sides too, because fetching the positions is most of the work of either. */
function findWindings(positions: Positions, indices: Uint32Array, longest: Uint8Array): Uint8Array {
  const windings = new Uint8Array(longest.length);
  for (let face = 0; face < windings.length; face++) {
    const a = 3 * indices[3 * face];
    const b = 3 * indices[3 * face + 1];
    const c = 3 * indices[3 * face + 2];
    const ax = positions[a];
    const ay = positions[a + 1];
    const bx = positions[b];
    const by = positions[b + 1];
    const cx = positions[c];
    const cy = positions[c + 1];
    const sign = orient2d(ax, ay, bx, by, cx, cy);
    if (sign < 0) windings[face] = CLOCKWISE;
    else if (sign === 0) windings[face] = a === b || b === c || c === a ? COLLAPSED : FLAT;
    const side = longestSide(ax, ay, bx, by, cx, cy);
    // Turning a triangle swaps its first and last sides.
    longest[face] = sign < 0 ? 2 - side : side;
  }
  return windings;
}

function turn(block: CellBlock, faces: Uint32Array): CellBlock {
  const corners = range(0, block.indices.length);
  for (const face of faces) {
    corners[3 * face + 1]++;
    corners[3 * face + 2]--;
  }
  return {
    ...block,
    indices: gatherRows(block.indices, 1, corners),
    cornerAttributes: gatherAttributes(block.cornerAttributes, corners),
  };
}

function refuseUpright(positions: Positions, { indices }: CellBlock, flat: Uint32Array): void {
  for (const face of flat) {
    const [a, b, c] = indices.subarray(3 * face, 3 * face + 3);
    const z = positions[3 * a + 2];
    const isLevel = positions[3 * b + 2] === z && positions[3 * c + 2] === z;
    if (!isLevel && triangleArea(positions, a, b, c) > 0) {
      throw notPlanar('a face stands upright', positions, a);
    }
  }
}

/** @param mesh Its only faces are triangles. */
export function orientTriangles(mesh: Mesh): Triangles {
  const solid = mesh.cells.find(({ type }) => CELL_TYPES[type].dimension === 3);
  if (solid) {
    throw new MeshpipeError('input', `a plane mesh is needed, not ${solid.type} cells`);
  }
  let block = findBlock(mesh, 'triangle') ?? createBlock('triangle', []);
  let longest = new Uint8Array(blockLength(block));
  let windings = findWindings(mesh.positions, block.indices, longest);
  const where = (winding: number): Uint32Array =>
    windings.includes(winding) ? indicesWhere(windings, winding) : new Uint32Array(0);
  const [clockwise, collapsed] = [where(CLOCKWISE), where(COLLAPSED)];
  if (clockwise.length > 0) block = turn(block, clockwise);
  const dropped = selectCells(block, collapsed);
  if (collapsed.length > 0) {
    const kept = range(0, blockLength(block)).filter((face) => windings[face] !== COLLAPSED);
    block = selectCells(block, kept);
    windings = gatherRows(windings, 1, kept);
    longest = gatherRows(longest, 1, kept);
  }
  const flat = where(FLAT);
  refuseUpright(mesh.positions, block, flat);
  return { block, longest, flat, dropped, turnedCount: clockwise.length };
}
