import {
  CELL_TYPE_NAMES,
  blockLength,
  boundsOf,
  countVertices,
  gatherRows,
  isEmptyBounds,
  sliceCells,
  specOf,
  uniteSpecs,
  type Attribute,
  type AttributeDomain,
  type AttributeSpec,
  type Bounds,
  type CellType,
  type Cells,
  type Mesh,
  type Positions,
} from '@meshpipe/core/internal';
import { volumeOfCells } from '@meshpipe/geometry/internal';
import { areaOfCells } from './area.js';

export interface AttributeInfo extends AttributeSpec {
  readonly domain: AttributeDomain;
}

export interface MeshInfo {
  /** Used or not. */
  readonly vertices: number;
  /** The count of each type that occurs. */
  readonly cells: Readonly<Partial<Record<CellType, number>>>;
  /** Of all vertices; null when there are none. */
  readonly bounds: Bounds | null;
  /** Of face cells, less their holes. The faces of solids do not count. */
  readonly area: number;
  /** Of solid cells, each taken as positive. What a closed surface encloses does not count. */
  readonly volume: number;
  readonly attributes: readonly AttributeInfo[];
}

export interface Extent {
  readonly area: number;
  readonly volume: number;
}

/** What a report needs beside the extent. */
export interface Counts {
  readonly vertexCount: number;
  readonly cellCounts: MeshInfo['cells'];
  readonly bounds: Bounds;
  readonly attributes: Readonly<Record<AttributeDomain, readonly AttributeSpec[]>>;
}

export const NO_EXTENT: Extent = { area: 0, volume: 0 };

const DOMAINS: readonly AttributeDomain[] = ['vertex', 'cell', 'corner'];
/** Summing by slices bounds both the scratch memory and the rounding error. */
const SLICE_CELLS = 16_384;

export function addExtents(a: Extent, b: Extent): Extent {
  return { area: a.area + b.area, volume: a.volume + b.volume };
}

export function extentOfCells(cells: Cells, cornerPositions: Positions): Extent {
  return {
    area: areaOfCells(cells, cornerPositions),
    volume: volumeOfCells(cells, cornerPositions),
  };
}

export function extentOfMesh(mesh: Mesh): Extent {
  let extent = NO_EXTENT;
  for (const block of mesh.cells) {
    for (let start = 0; start < blockLength(block); start += SLICE_CELLS) {
      const slice = sliceCells(block, start, Math.min(start + SLICE_CELLS, blockLength(block)));
      const cornerPositions = gatherRows(mesh.positions, 3, slice.indices);
      extent = addExtents(extent, extentOfCells(slice, cornerPositions));
    }
  }
  return extent;
}

export function reportInfo(counts: Counts, { area, volume }: Extent): MeshInfo {
  return {
    vertices: counts.vertexCount,
    cells: counts.cellCounts,
    bounds: isEmptyBounds(counts.bounds) ? null : counts.bounds,
    area,
    volume,
    attributes: DOMAINS.flatMap((domain) =>
      counts.attributes[domain].map(({ name, size, type, blend }) => {
        return { name, domain, size, type, blend };
      }),
    ),
  };
}

function countsOf(mesh: Mesh): Counts {
  const blocks = CELL_TYPE_NAMES.flatMap((type) =>
    mesh.cells.filter((block) => block.type === type && blockLength(block) > 0),
  );
  const specsOf = (attributes: readonly Attribute[]): AttributeSpec[] =>
    uniteSpecs([], attributes.map(specOf));
  return {
    vertexCount: countVertices(mesh),
    cellCounts: Object.fromEntries(blocks.map((block) => [block.type, blockLength(block)])),
    bounds: boundsOf(mesh.positions),
    attributes: {
      vertex: specsOf(mesh.vertexAttributes),
      cell: specsOf(blocks.flatMap((block) => block.cellAttributes)),
      corner: specsOf(blocks.flatMap((block) => block.cornerAttributes)),
    },
  };
}

/** The counts, bounds, area, volume and attributes of a mesh in memory. */
export function infoOfMesh(mesh: Mesh): MeshInfo {
  return reportInfo(countsOf(mesh), extentOfMesh(mesh));
}
