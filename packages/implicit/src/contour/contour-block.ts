// Marching cubes on one block, plain or extended (Kobbelt, Botsch, Schwanecke and Seidel: Feature
// sensitive surface extraction from volume data). Whatever the inside flags are, the patches of
// all blocks make a closed, oriented manifold.
import { Growable, NONE, keepSpecimen } from '@meshpipe/core/internal';
import { CASES, type Loop } from './cases.js';
import { BLOCK_CELLS, sideOf, type Block, type Grid } from './grid.js';
import type { Patch } from './patch.js';
import { BlockPoints, type BlockSamples } from './points.js';

/** A copy of the flags, in which the nodes beyond the grid are outside. */
function withinGrid({ size }: Grid, block: Block, inside: Uint8Array): Uint8Array {
  const side = sideOf(block);
  const starts = block.first.map((first) => Math.max(0, -first));
  const ends = block.first.map((first, axis) => Math.min(side, size[axis] - first));
  if (starts.every((start) => start === 0) && ends.every((end) => end === side)) return inside;
  const kept = new Uint8Array(inside.length);
  for (let z = starts[2]; z < ends[2]; z++) {
    for (let y = starts[1]; y < ends[1]; y++) {
      const row = side * (y + side * z);
      for (let x = starts[0]; x < ends[0]; x++) kept[row + x] = inside[row + x];
    }
  }
  return kept;
}

class Marcher {
  readonly points: BlockPoints;
  readonly corners = new Growable(new Uint32Array(4096));
  private readonly inside: Uint8Array;
  private readonly isExtended: boolean;

  constructor(points: BlockPoints, inside: Uint8Array, isExtended: boolean) {
    this.points = points;
    this.inside = inside;
    this.isExtended = isExtended;
  }

  marchRow(start: number): void {
    let mask = this.maskOfSide(start) << 1;
    for (let cell = start; cell < start + BLOCK_CELLS; cell++) {
      mask = ((mask >> 1) & 0x55) | (this.maskOfSide(cell + 1) << 1);
      if (mask === 0 || mask === 255) continue;
      const loops = CASES[mask];
      for (let rank = 0; rank < loops.length; rank++) this.fillLoop(cell, rank, loops[rank]);
    }
  }

  /** The bits of the four corners of a cell that have its least x. */
  private maskOfSide(cell: number): number {
    const { inside } = this;
    const y = this.points.strides[1];
    const z = this.points.strides[2];
    return (
      inside[cell] | (inside[cell + y] << 2) | (inside[cell + z] << 4) | (inside[cell + y + z] << 6)
    );
  }

  private fillLoop(cell: number, rank: number, loop: Loop): void {
    const { points, corners } = this;
    const { edges, faces } = loop;
    const isFeature = this.isExtended && points.hasFeature(cell, loop);
    const isFan = loop.isFan && !isFeature;
    const apex = isFan ? points.onEdge(cell, edges[0]) : points.inLoop(cell, rank, loop, isFeature);
    const skipped = isFan ? 1 : 0;
    let from = points.onEdge(cell, edges[skipped]);
    for (let i = skipped; i < edges.length - skipped; i++) {
      const to = points.onEdge(cell, edges[(i + 1) % edges.length]);
      // A segment that cuts across a feature is flipped, to join the feature points on its two
      // sides. Each cell draws one of the two triangles. On a face with two segments, both flips
      // could make the same edge.
      const isFlipped = isFeature && faces[i] !== NONE && points.isSharpBetween(from, to);
      corners.push(apex);
      corners.push(from);
      corners.push(isFlipped ? this.featureBeyond(cell, faces[i], edges[i]) : to);
      from = to;
    }
  }

  /** The feature point of the loop that goes through an edge, in the cell beyond a face. */
  private featureBeyond(cell: number, face: number, edge: number): number {
    const axis = face >> 1;
    const direction = face & 1 ? 1 : -1;
    const next = cell + direction * this.points.strides[axis];
    const edgeThere = edge - direction * (3 << axis);
    const loops = CASES[this.maskOfSide(next) | (this.maskOfSide(next + 1) << 1)];
    let rank = 0;
    while (!loops[rank].edges.includes(edgeThere)) rank++;
    return this.points.inLoop(next, rank, loops[rank], true);
  }
}

const NO_SAMPLES: BlockSamples = { inside: new Uint8Array(0), crossing: () => 0 };

function idleMarcher(): object {
  const grid: Grid = { size: [0, 0, 0], origin: [0.5, 0.5, 0.5], spacing: [0.5, 0.5, 0.5] };
  const points = new BlockPoints(grid, { first: [0, 0, 0], halo: 0 }, NO_SAMPLES);
  return new Marcher(points, NO_SAMPLES.inside, false);
}

/** The triangles in a block's own cells, or undefined if there are none. */
export function contourBlock(grid: Grid, block: Block, samples: BlockSamples): Patch | undefined {
  const inside = withinGrid(grid, block, samples.inside);
  if (!inside.includes(1 - inside[0])) return undefined;
  const { halo } = block;
  const side = sideOf(block);
  const marcher = new Marcher(new BlockPoints(grid, block, samples), inside, halo > 0);
  for (let z = halo; z < halo + BLOCK_CELLS; z++) {
    for (let y = halo; y < halo + BLOCK_CELLS; y++) marcher.marchRow(halo + side * (y + side * z));
  }
  keepSpecimen(idleMarcher);
  return marcher.corners.length > 0 ? marcher.points.patchOf(marcher.corners.view()) : undefined;
}
