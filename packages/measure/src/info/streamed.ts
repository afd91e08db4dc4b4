import { blockLength, indicesWhere, type Positions } from '@meshpipe/core/internal';
import {
  Job,
  Tally,
  defineTask,
  joinRows,
  positionTable,
  reduceChunks,
  type Chunk,
  type Listing,
  type ReduceInput,
  type Sequence,
  type StageOptions,
} from '@meshpipe/stream/internal';
import {
  NO_EXTENT,
  addExtents,
  extentOfCells,
  extentOfMesh,
  reportInfo,
  type MeshInfo,
} from './info.js';

export const measureChunk = defineTask(
  import.meta.url,
  'measureChunk',
  ({ mesh, owned }: ReduceInput<null>) => ({
    vertexCount: indicesWhere(owned).length,
    ...extentOfMesh(mesh),
  }),
);

/** The counts, bounds, area, volume and attributes of a stream, in one pass. */
export function info(chunks: Sequence<Chunk>, options: StageOptions = {}): Promise<MeshInfo> {
  return Job.run(options, async (job) => {
    const tally = new Tally();
    async function* tallied(): AsyncGenerator<Chunk> {
      for await (const chunk of chunks) {
        tally.addMesh(chunk.mesh);
        yield chunk;
      }
    }
    const { vertexCount, ...extent } = await reduceChunks(job, tallied(), {
      name: 'measuring',
      task: measureChunk,
      options: null,
      initial: { vertexCount: 0, ...NO_EXTENT },
      merge: (a, b) => ({ vertexCount: a.vertexCount + b.vertexCount, ...addExtents(a, b) }),
    });
    return reportInfo({ ...tally.totals(), vertexCount }, extent);
  });
}

/** `info` for a file as it was parsed. Measuring a page costs less than sending it to a worker. */
export async function infoOfListing(job: Job, listing: Listing): Promise<MeshInfo> {
  const advance = job.phase('measuring', 'cells', listing.cellCount);
  const pages = joinRows(job, positionTable(listing), listing.cellPages, (page) => page.indices);
  let extent = NO_EXTENT;
  for await (const [cells, cornerPositions] of pages) {
    extent = addExtents(extent, extentOfCells(cells, cornerPositions as Positions));
    advance(blockLength(cells));
  }
  return reportInfo(listing, extent);
}
