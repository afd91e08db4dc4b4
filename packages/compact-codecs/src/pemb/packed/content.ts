// A mesh in memory as the fields and the arrays of a packed file.
import {
  CELL_TYPES,
  NONE,
  blockLength,
  cellTypeOfCode,
  concatArrays,
  concatCells,
  cornerOffsets,
  countVertices,
  createAttribute,
  dimensionOf,
  gatherAttributes,
  gatherOrZero,
  gatherRows,
  invertOrder,
  joinBlocks,
  numberCells,
  range,
  selectVertices,
  type Attribute,
  type CellType,
  type Cells,
  type Mesh,
} from '@meshpipe/core/internal';
import {
  DOMAINS,
  attributeSection,
  sortOrder,
  valueFieldsOf,
  type MeshTotals,
} from '@meshpipe/stream/internal';
import { arraysByName } from '../arrays.js';
import { tourMesh, type MeshTour } from '../create.js';
import { BLOCK_FACES, codeOfFace, type PembFields } from './schema.js';
import { findSeams, placeVertices } from './stitches.js';

export interface Content {
  readonly fields: PembFields;
  /** Each under the name of its section. */
  readonly arrays: readonly Attribute[];
}

const columnsOf = (arrays: Record<string, Attribute['values']>): Attribute[] =>
  Object.entries(arrays).map(([name, values]) => createAttribute(name, 1, values));

/** Every cell gets a number, so that `keepOrder` keeps the order in which a writer lists them. */
function sortOut(mesh: Mesh): { surface: Mesh; loose: Cells[] } {
  const joined = { ...mesh, cells: joinBlocks(mesh.cells) };
  const { cells } = joined.cells.every((block) => block.cellNumbers) ? joined : numberCells(joined);
  return {
    surface: { ...mesh, cells: cells.filter(({ type }) => dimensionOf(type) === 2) },
    loose: cells.filter(({ type }) => dimensionOf(type) < 2),
  };
}

function halfedgesOfCorners({ cornerSources, manifold }: MeshTour): Uint32Array {
  const halfedges = new Uint32Array(manifold.faces.indices.length);
  for (let h = 0; h < cornerSources.length; h++) {
    if (cornerSources[h] !== NONE) halfedges[cornerSources[h]] = h;
  }
  return halfedges;
}

/** The least and the greatest z of each block of faces. */
function heightsOf({ manifold, faceSources }: MeshTour, { positions }: Mesh): Float64Array {
  const { offsets, indices } = manifold.faces;
  const heights = new Float64Array(2 * Math.ceil(faceSources.length / BLOCK_FACES));
  for (let block = 0; block < heights.length / 2; block++) {
    let [low, high] = [Infinity, -Infinity];
    for (const face of faceSources.subarray(block * BLOCK_FACES, (block + 1) * BLOCK_FACES)) {
      for (let corner = offsets[face]; corner < offsets[face + 1]; corner++) {
        const z = positions[3 * manifold.sources[indices[corner]] + 2];
        low = Math.min(low, z);
        high = Math.max(high, z);
      }
    }
    heights.set([low, high], 2 * block);
  }
  return heights;
}

/** The steps from each face's own halfedge to the one at its first corner. */
function turnsOf({ manifold, faceSources, tour }: MeshTour): Uint8Array | Uint32Array {
  const { offsets } = manifold.faces;
  const turns = faceSources.map((source, face) =>
    tour.ofFaces[face] === offsets[source] ? 0 : offsets[source + 1] - tour.ofFaces[face],
  );
  return turns.every((turn) => turn < 256) ? new Uint8Array(turns) : turns;
}

/** For each loose cell, two rows of the corners of all cells. A point has NONE for its second. */
function looseCornersOf(cells: Cells, faceCount: number): Int32Array {
  const offsets = cornerOffsets(cells).subarray(faceCount);
  return new Int32Array(2 * (offsets.length - 1)).map((_, at) => {
    const corner = offsets[at >> 1] + (at & 1);
    return corner < offsets[(at >> 1) + 1] ? corner : NONE;
  });
}

function countTypes({ manifold }: MeshTour, { cellCounts }: MeshTotals): PembFields['cells'] {
  const { offsets } = manifold.faces;
  const byCode = new Float64Array(256);
  byCode[CELL_TYPES.vertex.code] = cellCounts.vertex ?? 0;
  byCode[CELL_TYPES.line.code] = cellCounts.line ?? 0;
  for (let face = 0; face + 1 < offsets.length; face++) {
    byCode[codeOfFace(offsets[face + 1] - offsets[face], cellCounts)]++;
  }
  const present = [...byCode.entries()].filter(([, count]) => count > 0);
  return Object.fromEntries(present.map(([code, n]) => [cellTypeOfCode(code) as CellType, n]));
}

/** The cells in the order of their numbers, and the rank of each. */
function rankCells(parts: readonly Cells[]): [Uint32Array, Uint32Array] {
  const cellNumbers = concatArrays(parts.map((part) => part.cellNumbers ?? new Float64Array(0)));
  const order = sortOrder(cellNumbers, 1, 1);
  return [order, invertOrder(order)];
}

/** @param mesh Has faces without inner rings, lines and points. */
export function contentOf(mesh: Mesh, totals: MeshTotals, keepsOrder: boolean): Content {
  const { surface, loose } = sortOut(mesh);
  const toured = tourMesh(surface, { nonManifold: 'split', handles: 'cut' });
  const { tour, manifold, faceSources, cornerSources } = toured;
  const { sources: vertexSources, ...copies } = placeVertices(toured, countVertices(mesh));
  const seams = findSeams(toured, halfedgesOfCorners(toured));
  const cells = concatCells<Cells>([manifold.faces, ...loose]);
  const cellSources = concatArrays([faceSources, range(faceSources.length, blockLength(cells))]);
  const looseCorners = looseCornersOf(cells, faceSources.length);
  const vertexPlaces = invertOrder(vertexSources);
  const looseEnds = looseCorners.map((at) =>
    at === NONE ? NONE : vertexPlaces[cells.indices[at]],
  );

  const [cellOrder, cellRanks] = keepsOrder ? rankCells([manifold.faces, ...loose]) : [cellSources];
  const cellNumbers = cellRanks && gatherRows(cellRanks, 1, cellSources);
  const order = cellNumbers && {
    vertexNumbers: vertexSources,
    vertexPlaces,
    cellNumbers,
    cellPlaces: invertOrder(cellNumbers),
  };
  // Where a warped polygon starts decides how it is cut into triangles.
  const mayBeWarped =
    manifold.faces.type !== 'triangle' && totals.bounds.min[2] < totals.bounds.max[2];
  const vertices = keepsOrder ? mesh : selectVertices(mesh, vertexSources);
  const attributes = {
    vertex: vertices.vertexAttributes,
    cell: gatherAttributes(cells.cellAttributes, cellOrder),
    corner: gatherOrZero(cells.cornerAttributes, concatArrays([cornerSources, looseCorners])),
  };
  return {
    fields: {
      ...valueFieldsOf(totals, attributes),
      embedding: tour.counts,
      copies: copies.copies.length,
      seams: seams.seams.length,
      looseCells: looseEnds.length / 2,
      cells: countTypes(toured, totals),
      corners: totals.cornerCount,
    },
    arrays: [
      ...columnsOf({ ...Object.fromEntries(arraysByName(tour.values)), ...copies, ...seams }),
      ...columnsOf({ ...order, ...((keepsOrder || mayBeWarped) && { turns: turnsOf(toured) }) }),
      createAttribute('looseCells', 2, looseEnds),
      createAttribute('heights', 2, heightsOf(toured, mesh)),
      createAttribute('positions', 3, vertices.positions),
      ...DOMAINS.flatMap((domain) =>
        attributes[domain].map((one) => ({ ...one, name: attributeSection(domain, one.name) })),
      ),
    ],
  };
}
