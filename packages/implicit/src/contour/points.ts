// The points that a block's triangles join: one on each crossed edge, and one inside some loops.
import {
  Growable,
  KeyIndex,
  NONE,
  createBlock,
  createMesh,
  keepVertices,
  usedVertexFlags,
} from '@meshpipe/core/internal';
import { QUADRIC_SIZE, QuadricSolver, addPlane } from '@meshpipe/geometry/internal';
import type { Loop } from './cases.js';
import { BLOCK_CELLS, FIRST_NODE, placeOf, sideOf, type Block, type Grid } from './grid.js';
import type { Patch } from './patch.js';

/** A solid, as one block sees it. Blocks must agree to the bit on what they both see. */
export interface BlockSamples {
  /** 1 for each of the block's nodes that is inside. Those beyond the grid do not count. */
  readonly inside: Uint8Array;
  /**
   * The share of the way from a node to the next along an axis at which the surface lies.
   * @param normal Gets the unit normal there. Only a block with a halo needs it.
   */
  crossing(node: number, axis: number, normal: Float64Array): number;
}

/** A name is 8 times a node, plus an axis for its edges or 3 and up for the loops of its cell. */
const NAMES_PER_NODE = 8;
const FIRST_LOOP = 3;
/** Keeps points off the nodes, where several would coincide and a weld would pinch the surface. */
export const LEAST_SHARE = 1e-3;
/** Normals whose cosine is below this have a sharp feature between them. */
const SHARP_COSINE = 0.9;
/** How many cells a feature point may lie outside its own. */
const FEATURE_REACH = 1;

export class BlockPoints {
  /** From a node to the next along each axis. */
  readonly strides: readonly number[];
  /** From a cell's node to each of its corners. */
  readonly cornerSteps: Int32Array;
  private readonly grid: Grid;
  private readonly block: Block;
  private readonly samples: BlockSamples;
  private readonly side: number;
  private readonly names = new KeyIndex(2048);
  private readonly positions = new Growable(new Float64Array(6144));
  private readonly normals = new Growable(new Float64Array(6144));
  private readonly point = new Float64Array(3);
  private readonly mean = new Float64Array(3);
  private readonly plane = new Float64Array(4);
  private readonly quadric = new Float64Array(QUADRIC_SIZE);
  private readonly solver = new QuadricSolver();

  constructor(grid: Grid, block: Block, samples: BlockSamples) {
    this.grid = grid;
    this.block = block;
    this.samples = samples;
    const side = (this.side = sideOf(block));
    this.strides = [1, side, side * side];
    this.cornerSteps = Int32Array.from(
      { length: 8 },
      (_, corner) => (corner & 1) + side * ((corner >> 1) & 1) + side * side * (corner >> 2),
    );
  }

  onEdge(cell: number, edge: number): number {
    const node = cell + this.cornerSteps[(edge / 3) | 0];
    const count = this.names.size;
    const index = this.names.add(NAMES_PER_NODE * node + (edge % 3));
    if (index === count) this.addCrossing(node, edge % 3);
    return index;
  }

  isSharpBetween(a: number, b: number): boolean {
    const n = this.normals.values;
    const cosine = n[3 * a] * n[3 * b] + n[3 * a + 1] * n[3 * b + 1] + n[3 * a + 2] * n[3 * b + 2];
    return cosine < SHARP_COSINE;
  }

  hasFeature(cell: number, { edges }: Loop): boolean {
    for (let i = 1; i < edges.length; i++) {
      const point = this.onEdge(cell, edges[i]);
      for (let j = 0; j < i; j++) {
        if (this.isSharpBetween(point, this.onEdge(cell, edges[j]))) return true;
      }
    }
    return false;
  }

  /** The mean of loop number `rank` of a cell or, on a feature, where its tangent planes meet. */
  inLoop(cell: number, rank: number, { edges }: Loop, isFeature: boolean): number {
    const name = NAMES_PER_NODE * cell + FIRST_LOOP + rank;
    const known = this.names.find(name);
    if (known !== NONE) return known;
    const { mean } = this;
    mean.fill(0);
    for (const edge of edges) {
      const at = 3 * this.onEdge(cell, edge);
      for (let k = 0; k < 3; k++) mean[k] += this.positions.values[at + k] / edges.length;
    }
    if (isFeature) this.moveMeanToFeature(cell, edges);
    for (let axis = 0; axis < 3; axis++) {
      this.positions.push(mean[axis]);
      this.normals.push(0);
    }
    return this.names.add(name);
  }

  /** The triangles with the points that they use. */
  patchOf(corners: Uint32Array): Patch {
    const all = createMesh(this.positions.view(), [createBlock('triangle', corners)]);
    const { mesh, sources } = keepVertices(all, usedVertexFlags(all));
    const shared = new Growable(new Uint32Array(256));
    const keys = new Growable(new Float64Array(256));
    const names = this.names.keys();
    for (let vertex = 0; vertex < sources.length; vertex++) {
      const key = this.keyOf(names[sources[vertex]]);
      if (key === NONE) continue;
      shared.push(vertex);
      keys.push(key);
    }
    return { mesh, shared: shared.view(), keys: keys.view() };
  }

  private coordinate(node: number, axis: number): number {
    return ((node / this.strides[axis]) | 0) % this.side;
  }

  /** The name in the whole grid, or NONE if no other block can use the point. */
  private keyOf(name: number): number {
    const { first, halo } = this.block;
    const node = (name / NAMES_PER_NODE) | 0;
    let isOnRim = false;
    let number = 0;
    for (let axis = 2; axis >= 0; axis--) {
      const at = this.coordinate(node, axis);
      isOnRim ||= at <= halo || at >= BLOCK_CELLS;
      number = number * (this.grid.size[axis] - 2 * FIRST_NODE) + first[axis] + at - FIRST_NODE;
    }
    return isOnRim ? NAMES_PER_NODE * number + (name % NAMES_PER_NODE) : NONE;
  }

  private addCrossing(node: number, axis: number): void {
    const { grid, block, point: normal } = this;
    const start = block.first[axis] + this.coordinate(node, axis);
    let share = start < 0 ? 1 : 0;
    if (start < 0 || start + 1 >= grid.size[axis]) {
      // The grid ends here, and a flat lid closes the solid.
      normal.fill(0)[axis] = start < 0 ? -1 : 1;
    } else {
      share = this.samples.crossing(node, axis, normal);
    }
    share = Number.isNaN(share) ? 0.5 : Math.min(Math.max(share, LEAST_SHARE), 1 - LEAST_SHARE);
    for (let k = 0; k < 3; k++) {
      const at = block.first[k] + this.coordinate(node, k);
      this.positions.push(placeOf(grid, k, k === axis ? at + share : at));
      this.normals.push(normal[k]);
    }
  }

  private moveMeanToFeature(cell: number, edges: readonly number[]): void {
    const { grid, mean, plane, point, quadric } = this;
    quadric.fill(0);
    for (const edge of edges) {
      const at = 3 * this.onEdge(cell, edge);
      plane[3] = 0;
      for (let axis = 0; axis < 3; axis++) {
        plane[axis] = this.normals.values[at + axis];
        plane[3] -= plane[axis] * (this.positions.values[at + axis] - mean[axis]);
      }
      addPlane(quadric, 0, plane, 1);
    }
    this.solver.minimize(quadric, 0, point.fill(0));
    for (let axis = 0; axis < 3; axis++) {
      const start = this.block.first[axis] + this.coordinate(cell, axis);
      const least = placeOf(grid, axis, start - FEATURE_REACH);
      const greatest = placeOf(grid, axis, start + 1 + FEATURE_REACH);
      point[axis] += mean[axis];
      if (!(point[axis] >= least && point[axis] <= greatest)) return;
    }
    mean.set(point);
  }
}
