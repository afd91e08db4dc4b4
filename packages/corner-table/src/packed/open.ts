// A packed SQuad or SOT behind the interface that every packed structure has.
import { NONE, type Positions } from '@meshpipe/core/internal';
import { normalOfTriangles } from '@meshpipe/geometry/internal';
import {
  readVertices,
  storedListing,
  valuesByName,
  type FaceAnswer,
  type Job,
  type PackedMesh,
  type PagedFile,
  type VertexAnswer,
} from '@meshpipe/stream/internal';
import { fansAround, rimOf, ringOf, wedgesOf } from '../surface/fans.js';
import { twinCorner } from '../surface/table.js';
import { firstCornersOf, numberOfFace } from './face-numbers.js';
import { openStoredTable, type StoredTable } from './stored-table.js';
import { Unpacker } from './unpack.js';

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
    listing: storedListing(job, file, stored, {
      cellCount: triangles,
      cornerCount: 3 * triangles,
      cellCounts: triangles > 0 ? { triangle: triangles } : {},
      unpack: (start, end) => unpacker.triangles(firstCornersOf(stored, start, end)),
    }),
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
