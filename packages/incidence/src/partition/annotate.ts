// The attributes that tell a solver how the parts fit together, and the figures of the report.
import {
  NONE,
  allocate,
  countVertices,
  createAttribute,
  type Attribute,
  type CellBatch,
  type TypedArray,
  type Vertices,
} from '@meshpipe/core/internal';
import { replacing } from '../tables/mesh-function.js';
import { longestRow, spreadOverRows, type Rows } from '../tables/rows.js';
import type { PartitionReport } from './options.js';

/** The facets of some cells, slot by slot. */
export interface FacetLinks {
  readonly starts: Uint32Array;
  /** The facet's number in the part of its cell. */
  readonly numbers: TypedArray;
  /** The next part that has it, which is the cell's own if there is no other, and its number there. */
  readonly otherParts: Uint32Array;
  readonly otherNumbers: TypedArray;
}

const label = (name: string, size: number, values: TypedArray): Attribute =>
  createAttribute(name, size, values, 'inherit');

/** Whole numbers below `limit`, and NONE. */
const integers = (length: number, limit: number): TypedArray =>
  allocate(limit <= 2 ** 31 ? 'int32' : 'float64', length).fill(NONE);

/** The rows side by side in `width` columns, with NONE after each. */
function padded(offsets: Uint32Array, values: TypedArray, width: number, limit = 0): TypedArray {
  const table = integers((offsets.length - 1) * width, limit);
  for (let row = 0; row + 1 < offsets.length; row++) {
    for (let at = offsets[row], to = row * width; at < offsets[row + 1]; at++)
      table[to++] = values[at];
  }
  return table;
}

/** A vertex belongs to the lowest part that holds it, and one in no cell to part 0. */
function ownerOf({ offsets, indices }: Rows, vertex: number): number {
  return offsets[vertex] < offsets[vertex + 1] ? indices[offsets[vertex]] : 0;
}

/** Numbers the unknowns part after part, and within a part in the order of the vertices. */
export class Unknowns {
  readonly count: number;
  sharedCount = 0;
  private readonly next: Float64Array;
  private readonly width: number;

  /** @param holders For all vertices in order, in blocks: the parts that hold each, ascending. */
  constructor(holders: Iterable<Rows>, parts: number) {
    const next = new Float64Array(parts + 1);
    let width = 1;
    for (const block of holders) {
      const { offsets } = block;
      width = Math.max(width, longestRow(offsets));
      for (let vertex = 0; vertex + 1 < offsets.length; vertex++) {
        next[ownerOf(block, vertex) + 1]++;
        if (offsets[vertex + 1] - offsets[vertex] > 1) this.sharedCount++;
      }
    }
    for (let part = 0; part < parts; part++) next[part + 1] += next[part];
    this.count = next[parts];
    this.next = next;
    this.width = width;
  }

  /** Call with each block in order. */
  annotate(vertices: Vertices, holders: Rows): Vertices {
    const { width } = this;
    const owners = new Int32Array(countVertices(vertices));
    const dofs = integers(owners.length, this.count);
    const heldBy = padded(holders.offsets, holders.indices, width);
    for (let vertex = 0; vertex < owners.length; vertex++) {
      owners[vertex] = heldBy[vertex * width] = ownerOf(holders, vertex);
      dofs[vertex] = this.next[owners[vertex]]++;
    }
    const added = [
      label('dof', 1, dofs),
      label('owner', 1, owners),
      label('heldBy', width, heldBy),
    ];
    return { ...vertices, vertexAttributes: replacing(vertices.vertexAttributes, added) };
  }
}

/** Gives cells their part and their facet maps. */
export class FacetMaps {
  sharedCount = 0;
  private readonly width: number;
  private readonly limit: number;
  /** Of each part: the facets met so far, which is also the number of the next new one. */
  private readonly counts: Float64Array;

  /** @param width The most facets of a cell. @param limit More than the facets of any part. */
  constructor(parts: number, width: number, limit: number) {
    this.width = Math.max(1, width);
    this.limit = limit;
    this.counts = new Float64Array(parts);
  }

  /** Call with all cells in order. */
  annotate(cells: CellBatch, partOf: Uint32Array, links: FacetLinks): CellBatch {
    const { width, limit, counts } = this;
    const { starts, numbers, otherParts } = links;
    const parts = spreadOverRows(partOf, starts);
    const across = new Float64Array(links.otherNumbers);
    for (let slot = 0; slot < parts.length; slot++) {
      const part = parts[slot];
      if (otherParts[slot] === part) across[slot] = 0;
      if (numbers[slot] < counts[part]) continue;
      counts[part]++;
      // Of the parts round a facet, only the last leads to a lower one.
      if (otherParts[slot] < part) this.sharedCount++;
    }
    const added = [
      label('part', 1, new Int32Array(partOf)),
      label('facets', width, padded(starts, numbers, width, limit)),
      label('neighborPart', width, padded(starts, otherParts, width)),
      label('neighborFacet', width, padded(starts, across, width, limit)),
    ];
    return { ...cells, cellAttributes: replacing(cells.cellAttributes, added) };
  }
}

export function createReport(
  cells: number,
  parts: number,
  unknowns: Unknowns,
  facets: FacetMaps,
): Omit<PartitionReport, 'turnedCells'> {
  return {
    parts,
    unknowns: unknowns.count,
    sharedUnknowns: unknowns.sharedCount,
    sharedFacets: facets.sharedCount,
    minCells: Math.floor(cells / parts),
    maxCells: Math.ceil(cells / parts),
  };
}
