// A packed PEMB behind the interface that every packed structure has.
import { range } from '@meshpipe/core/internal';
import {
  storedListing,
  type Job,
  type PackedMesh,
  type PagedFile,
} from '@meshpipe/stream/internal';
import { describeFace, describeVertex } from './queries.js';
import { STRUCTURE, bitsPerEdge } from './schema.js';
import { StoredPemb } from './stored-pemb.js';
import { facesAtHeights, unpackCells } from './unpack.js';

/** The share of the free memory that the embedding may take while many faces are unpacked. */
const LOADED_SHARE = 1 / 4;

export function openPackedPemb(job: Job, file: PagedFile): PackedMesh {
  const inPlace = new StoredPemb(file, false);
  const { fields, pemb } = inPlace;
  let forBulk: StoredPemb | undefined;
  function loadIfItFits(): StoredPemb {
    const bytes = pemb.byteLength + 4 * fields.copies;
    if (bytes > LOADED_SHARE * job.engine.budget.available) return inPlace;
    job.reserve(bytes, 'the embedding');
    return new StoredPemb(file, true);
  }
  const bulk = (): StoredPemb => (forBulk ??= loadIfItFits());
  return {
    listing: storedListing(job, file, inPlace.values, {
      cellCount: pemb.faceSlots + fields.looseCells,
      cornerCount: fields.corners,
      cellCounts: fields.cells,
      unpack: (start, end) => unpackCells(bulk(), range(start, end)).cells,
    }),
    figures: { structure: STRUCTURE, bitsPerEdge: bitsPerEdge(fields) },
    pages: () => ({ pages: file.pageCount, pagesRead: file.pagesRead }),
    vertex: (vertex) => describeVertex(inPlace, vertex),
    face: (face) => describeFace(inPlace, face),
    facesAtHeights: (test) => facesAtHeights(bulk(), test),
  };
}
