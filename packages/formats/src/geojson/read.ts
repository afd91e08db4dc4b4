import { weldListing } from '@meshpipe/repair/internal';
import { ListingBuilder, pagesFor, type Job } from '@meshpipe/stream/internal';
import type { MeshSource, ReadSettings } from '../format.js';
import type { Input } from '../io/input.js';
import { walkJson } from '../json/walk.js';
import { cellBatches } from './cells.js';
import { Document } from './document.js';

export async function read(
  job: Job,
  { reader }: Input,
  { weld = true }: ReadSettings,
): Promise<MeshSource> {
  const document = new Document(job);
  await walkJson(job, reader, document.root(), true);
  const { paths, table, coordinateSystem, emptyFeatures } = document;
  if (emptyFeatures > 0) job.warn(`features without a geometry were left out: ${emptyFeatures}`);
  if (paths.hasFurtherNumbers) job.warn("the numbers after a position's third were left out");

  const builder = new ListingBuilder(job);
  for (let index = 0; index < pagesFor(paths.positions.rows); index++) {
    const positions = paths.positions.page(index) as Float64Array;
    builder.addVertices({ positions, vertexAttributes: [] });
    await job.checkpoint();
  }
  const { attributes, labels } = await table.finish(document.featureCount);
  for (const cells of cellBatches(document, attributes)) {
    builder.addCells(cells);
    await job.checkpoint();
  }
  for (const store of [paths.positions, paths.paths, document.geometries, table]) store.dispose();
  const soup = builder.finish({
    ...(labels.length > 0 && { labels }),
    ...(coordinateSystem !== undefined && { coordinateSystem }),
  });
  return { listing: weld ? (await weldListing(job, soup)).listing : soup };
}
