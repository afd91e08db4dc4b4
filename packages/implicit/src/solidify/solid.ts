// What every method makes of a soup, and its contour.
import type { Mesh, Point } from '@meshpipe/core';
import { contourBlock } from '../contour/contour-block.js';
import { mapAxes, sideOf, type Block, type Grid } from '../contour/grid.js';
import type { Patch } from '../contour/patch.js';
import { narrowPatch } from '../contour/precision.js';
import { reachOf, reshape } from './morphology.js';
import { cubeAround, type SolidifyPlan } from './plan.js';
import type { Cube } from './rays.js';

/** Its answers depend on the nodes alone, so that blocks agree. Lengths are in cells. */
export interface Solid {
  /** 1 for each node that is inside. It may give undefined if all are alike. */
  insideOf(cube: Cube): Uint8Array | undefined;
  /**
   * The share of the way along an edge at which the surface lies, or NaN if that is unknown.
   * @param leaves Whether `node` is the end that is inside.
   * @param normal Is NaN, and may get the unit normal, to either side.
   */
  crossing(node: Point, axis: number, leaves: boolean, normal: Float64Array): number;
}

/** For each surface, nine coordinates a triangle, in cells from the grid's origin. */
export function* cornersOf(surfaces: Iterable<Mesh>, grid: Grid): Generator<Float64Array> {
  const { origin, spacing } = grid;
  for (const { positions, cells } of surfaces) {
    if (positions.length === 0) continue;
    const { indices } = cells[0];
    const corners = new Float64Array(3 * indices.length);
    for (let corner = 0; corner < indices.length; corner++) {
      for (let k = 0; k < 3; k++) {
        corners[3 * corner + k] = (positions[3 * indices[corner] + k] - origin[k]) / spacing[k];
      }
    }
    yield corners;
  }
}

function withoutMargin(flags: Uint8Array, side: number, margin: number): Uint8Array {
  if (margin === 0) return flags;
  const wide = side + 2 * margin;
  const kept = new Uint8Array(side ** 3);
  for (let z = 0; z < side; z++) {
    for (let y = 0; y < side; y++) {
      const row = margin + wide * (y + margin + wide * (z + margin));
      kept.set(flags.subarray(row, row + side), side * (y + side * z));
    }
  }
  return kept;
}

export function contourSolid(plan: SolidifyPlan, solid: Solid, block: Block): Patch | undefined {
  const margin = reachOf(plan);
  const side = sideOf(block);
  const cube = { ...cubeAround(block.first, margin), side: side + 2 * margin };
  const flags = solid.insideOf(cube);
  if (!flags?.includes(1 - flags[0])) return undefined;
  reshape(flags, cube.side, plan);
  const inside = withoutMargin(flags, side, margin);
  const strides = [1, side, side * side];
  function crossing(node: number, axis: number, normal: Float64Array): number {
    const place = mapAxes((k) => block.first[k] + (Math.floor(node / strides[k]) % side));
    const leaves = inside[node] === 1;
    const share = solid.crossing(place, axis, leaves, normal.fill(NaN));
    if (normal[axis] > 0 !== leaves) for (let k = 0; k < 3; k++) normal[k] = -normal[k];
    return share;
  }
  const patch = contourBlock(plan.grid, block, { inside, crossing });
  // Float32 could bring the vertices on a sharp corner together.
  return plan.isFloat32 && block.halo === 0 ? narrowPatch(plan.grid, patch) : patch;
}
