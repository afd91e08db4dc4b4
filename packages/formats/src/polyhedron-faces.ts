import {
  faceCode,
  gatherAttributes,
  gatherRows,
  narrowType,
  type CellBatch,
} from '@meshpipe/core/internal';
import { facesOfSolids } from '@meshpipe/geometry/internal';
import { ListingBuilder, eachPage, type Job, type Listing } from '@meshpipe/stream/internal';
import { cellsWhere } from './capacity.js';

function facesOf(polyhedra: CellBatch): CellBatch {
  const { corners, offsets, sources } = facesOfSolids(polyhedra);
  return narrowType({
    type: 'mixed',
    indices: gatherRows(polyhedra.indices, 1, corners),
    offsets,
    typeCodes: Uint8Array.from(sources, (_, face) => faceCode(offsets[face + 1] - offsets[face])),
    cellAttributes: gatherAttributes(polyhedra.cellAttributes, sources),
    cornerAttributes: gatherAttributes(polyhedra.cornerAttributes, corners),
  });
}

/** Consumes the listing. Each polyhedron gives all its faces, so a shared one comes twice. */
export async function withPolyhedraAsFaces(job: Job, listing: Listing): Promise<Listing> {
  const builder = new ListingBuilder(job);
  for (const page of eachPage(listing.vertexPages)) {
    builder.addVertices(page);
    await job.checkpoint();
  }
  for (const page of eachPage(listing.cellPages)) {
    builder.addCells(cellsWhere(page, (type) => type !== 'polyhedron'));
    builder.addCells(facesOf(cellsWhere(page, (type) => type === 'polyhedron')));
    await job.checkpoint();
  }
  listing.dispose();
  return builder.finish(listing.metadata);
}
