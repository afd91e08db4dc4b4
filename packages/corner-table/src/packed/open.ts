// A packed SQuad or SOT behind the interface that every packed structure has.
import { NONE, type Attribute, type Positions } from '@meshpipe/core/internal';
import {
  PAGE_ROWS,
  USUAL_PAGE_BYTES,
  bytesPerRow,
  reserveForPages,
  type FaceAnswer,
  type Job,
  type Listing,
  type PackedMesh,
  type PagedFile,
  type Pages,
  type VertexAnswer,
} from '@meshpipe/stream/internal';
import { fansAround, normalOfTriangles, rimOf, ringOf, wedgesOf } from '../surface/fans.js';
import { twinCorner } from '../surface/table.js';
import { firstCornersOf, numberOfFace } from './face-numbers.js';
import { DOMAINS } from './schema.js';
import { openStoredTable, type StoredTable } from './stored-table.js';
import { Unpacker, readVertices } from './unpack.js';

function pagesOf<T>(count: number, rows: number, get: (start: number, end: number) => T): Pages<T> {
  return {
    length: Math.ceil(count / rows),
    get: (page) => get(page * rows, Math.min(count, (page + 1) * rows)),
  };
}

function listingOf(job: Job, file: PagedFile, stored: StoredTable, unpacker: Unpacker): Listing {
  const { vertices, triangles, bounds } = stored.fields;
  const [vertex, cell, corner] = DOMAINS.map((on) => stored.attributes[on].map(({ spec }) => spec));
  reserveForPages(job, bytesPerRow(vertex) * Math.min(PAGE_ROWS, vertices) - USUAL_PAGE_BYTES);
  const triangleBytes = 12 + bytesPerRow(cell) + 3 * bytesPerRow(corner);
  const pageCells = Math.min(PAGE_ROWS, Math.ceil(USUAL_PAGE_BYTES / triangleBytes));
  return {
    vertexCount: vertices,
    cellCount: triangles,
    cornerCount: 3 * triangles,
    cellCounts: triangles > 0 ? { triangle: triangles } : {},
    bounds,
    precision: stored.precision,
    attributes: { vertex, cell, corner },
    metadata: file.metadata,
    vertexPages: pagesOf(vertices, PAGE_ROWS, (start, end) =>
      readVertices(stored, (section) => section.slice(start, end)),
    ),
    cellPages: pagesOf(triangles, pageCells, (start, end) =>
      unpacker.triangles(firstCornersOf(stored, start, end)),
    ),
    // The file stays open for queries until its job ends.
    dispose: () => undefined,
  };
}

const valuesByName = (attributes: readonly Attribute[]): Record<string, number[]> =>
  Object.fromEntries(attributes.map(({ name, values }) => [name, Array.from(values)]));

function describeVertex(stored: StoredTable, vertex: number): VertexAnswer {
  const { table } = stored;
  const walks = fansAround(table, vertex);
  const fans = walks.map((fan) => ({
    closed: fan.isClosed,
    vertices: rimOf(table, fan),
    faces: fan.corners.map((corner) => numberOfFace(stored, table.face(corner))),
  }));
  const own = readVertices(stored, (section) => section.gather(Uint32Array.of(vertex)));
  const wedges = stored.positions.gather(wedgesOf(table, vertex, walks)) as Positions;
  return {
    vertex,
    position: [own.positions[0], own.positions[1], own.positions[2]],
    normal: normalOfTriangles(wedges),
    ring: ringOf(table, vertex, walks),
    faces: [...new Set(fans.flatMap(({ faces }) => faces))],
    border: fans.some(({ closed }) => !closed),
    fans,
    attributes: valuesByName(own.vertexAttributes),
  };
}

function describeFace(stored: StoredTable, unpacker: Unpacker, face: number): FaceAnswer {
  const { table } = stored;
  const firstCorners = firstCornersOf(stored, face, face + 1);
  const { indices, cellAttributes, cornerAttributes } = unpacker.triangles(firstCorners);
  const [first] = firstCorners;
  const twins = [first, table.next(first), table.previous(first)].map((c) => twinCorner(table, c));
  return {
    face,
    vertices: Array.from(indices),
    neighbors: twins.map((twin) => (twin === NONE ? null : numberOfFace(stored, table.face(twin)))),
    normal: normalOfTriangles(stored.positions.gather(indices) as Positions),
    attributes: valuesByName(cellAttributes),
    cornerAttributes: valuesByName(cornerAttributes),
  };
}

/** @param file Of the structure `squad` or `sot`. */
export function openPackedTable(job: Job, file: PagedFile): PackedMesh {
  const stored = openStoredTable(file);
  const unpacker = new Unpacker(stored);
  const { triangles } = stored.fields;
  return {
    listing: listingOf(job, file, stored, unpacker),
    figures: {
      structure: file.structure,
      referencesPerTriangle: triangles && stored.links.length / triangles,
    },
    pages: () => ({ pages: file.pageCount, pagesRead: file.pagesRead }),
    vertex: (vertex) => describeVertex(stored, vertex),
    face: (face) => describeFace(stored, unpacker, face),
    facesAtHeights: (test) => unpacker.blocksWhere(test),
  };
}
