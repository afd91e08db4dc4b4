// A constraint is a cell whose corners all belong to one cell of a higher dimension. Its host is
// such a cell of the highest dimension, so a host never has a host of its own.
import {
  NONE,
  blockLength,
  cornerOffsets,
  countCells,
  dimensionOf,
  groupIndices,
  range,
  type CellBlock,
  type CellType,
  type Mesh,
} from '@meshpipe/core/internal';
import { partitionPoints } from './partition.js';
import { splitByBlock, starsOf, type Stars } from './stars.js';

/** Room in each part for the constraints that a wall cuts off from their hosts. */
const SPARE_ELEMENTS = 16;

export function mixesDimensions(types: readonly CellType[]): boolean {
  return new Set(types.map(dimensionOf)).size > 1;
}

export class HostFinder {
  /** Of each cell, block after block. */
  readonly dimensions: Uint8Array;
  private readonly topDimension: number;
  private readonly stars: Stars;

  constructor(mesh: Mesh) {
    const ofBlock = mesh.cells.map(({ type }) => dimensionOf(type));
    this.dimensions = new Uint8Array(countCells(mesh));
    splitByBlock(mesh, this.dimensions).forEach((view, i) => view.fill(ofBlock[i]));
    this.topDimension = Math.max(0, ...ofBlock);
    this.stars = starsOf(mesh);
  }

  /** The host of each cell of a block over the mesh's vertices, or NONE. */
  hostsOf(block: CellBlock): Int32Array {
    const hosts = new Int32Array(blockLength(block)).fill(NONE);
    const dimension = dimensionOf(block.type);
    if (dimension >= this.topDimension) return hosts;
    const offsets = cornerOffsets(block);
    for (let cell = 0; cell < hosts.length; cell++) {
      hosts[cell] = this.hostOf(block.indices, offsets[cell], offsets[cell + 1], dimension);
    }
    return hosts;
  }

  private hostOf(indices: Uint32Array, start: number, end: number, dimension: number): number {
    const { starts, members } = this.stars.cells;
    // The smallest star, so that the hub of a fan is not searched for each of its spokes.
    let vertex = indices[start];
    for (let at = start + 1; at < end; at++) {
      const other = indices[at];
      if (starts[other + 1] - starts[other] < starts[vertex + 1] - starts[vertex]) vertex = other;
    }
    let host = NONE;
    let highest = dimension;
    for (let at = starts[vertex]; at < starts[vertex + 1] && highest < this.topDimension; at++) {
      const cell = members[at];
      if (this.dimensions[cell] <= highest || !this.hasAll(cell, indices, start, end)) continue;
      host = cell;
      highest = this.dimensions[cell];
    }
    return host;
  }

  private hasAll(cell: number, indices: Uint32Array, start: number, end: number): boolean {
    const { starts, members } = this.stars.corners;
    for (let wanted = start; wanted < end; wanted++) {
      let at = starts[cell];
      while (at < starts[cell + 1] && members[at] !== indices[wanted]) at++;
      if (at === starts[cell + 1]) return false;
    }
    return true;
  }
}

/** The element that each element goes with: its host, or itself. */
function leadersOf(mesh: Mesh, elementCount: number): Uint32Array {
  const finder = new HostFinder(mesh);
  const leaders = range(0, elementCount);
  let first = 0;
  for (const block of mesh.cells) {
    const hosts = finder.hostsOf(block);
    for (let i = 0; i < hosts.length; i++) if (hosts[i] !== NONE) leaders[first + i] = hosts[i];
    first += hosts.length;
  }
  return leaders;
}

/**
 * Divides the elements at `centres`, which it changes, into compact parts of at most `capacity`.
 * A constraint leaves its host only if the host has more of them than a part can hold.
 */
export function partitionWithHosts(
  mesh: Mesh,
  centres: Float64Array,
  { capacity, bias }: { capacity: number; bias: number },
): { partOf: Uint32Array; partCount: number } {
  const leaders = leadersOf(mesh, centres.length / 3);
  for (let i = 0; i < leaders.length; i++) {
    for (let axis = 0; axis < 3; axis++) centres[3 * i + axis] = centres[3 * leaders[i] + axis];
  }
  const share = Math.max(1, capacity - SPARE_ELEMENTS);
  const parts = Math.ceil(leaders.length / share);
  const placeOf = partitionPoints(centres, { parts, capacity: share, bias }).partOf;
  const { starts, members } = groupIndices(leaders, leaders.length);
  const partOf = new Uint32Array(leaders.length);
  let partCount = 0;
  let place = NONE;
  let room = 0;
  for (const leader of groupIndices(placeOf, parts).members) {
    const size = starts[leader + 1] - starts[leader];
    if (placeOf[leader] !== place || size > room) room = 0;
    place = placeOf[leader];
    for (let at = starts[leader]; at < starts[leader + 1]; at++, room--) {
      if (room === 0) {
        partCount++;
        room = capacity;
      }
      partOf[members[at]] = partCount - 1;
    }
  }
  return { partOf, partCount };
}
