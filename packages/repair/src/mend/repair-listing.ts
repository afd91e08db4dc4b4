import { dimensionOf } from '@meshpipe/core/internal';
import {
  chunkListing,
  listChunks,
  mapPages,
  typesOf,
  type Chunk,
  type Job,
  type Listing,
} from '@meshpipe/stream/internal';
import { weldListing } from '../weld/weld-listing.js';
import type { RepairOptions } from './options.js';
import { RepairRecord, type RepairReport } from './record.js';
import {
  cleanChunks,
  closeChunks,
  cutChunks,
  snapChunks,
  type CleanChunks,
} from './repair-chunks.js';
import { separateListing } from './separate-listing.js';
import { withStoredVertices } from './stored-vertices.js';

/** A mesh in whichever form the last step has left it. */
export type Repaired =
  | { readonly listing: Listing; readonly chunks?: undefined }
  | { readonly listing?: undefined; readonly chunks: AsyncIterable<Chunk> };

export interface ListingOptions extends RepairOptions {
  /** Whether the reader has joined equal vertices. */
  readonly isWelded?: boolean;
  readonly onReport?: (report: RepairReport) => void;
}

/** For a step that consumes a listing. The source is kept, to be passed on if it was sound. */
const lent = (listing: Listing): Listing => ({ ...listing, dispose: () => undefined });

async function weldRemembering(job: Job, source: Listing): Promise<Listing> {
  const cellPages = mapPages(source.cellPages, withStoredVertices);
  const { listing } = await weldListing(job, { ...lent(source), cellPages });
  if (listing.vertexCount < source.vertexCount) return listing;
  listing.dispose();
  return lent(source);
}

async function weldAndClean(
  job: Job,
  source: Listing,
  weld: boolean,
): Promise<{ clean: CleanChunks; record: RepairRecord }> {
  const record = new RepairRecord();
  const welded = weld ? await weldRemembering(job, source) : lent(source);
  record.add({ weldedVertices: source.vertexCount - welded.vertexCount });
  const clean = await cleanChunks(job, chunkListing(job, welded), record);
  if (!record.isWeldHarmful) return { clean, record };
  clean.store.dispose();
  return weldAndClean(job, source, false);
}

async function repairSurface(job: Job, source: Listing, options: RepairOptions) {
  const { weld = true, snap } = options;
  const { clean, record } = await weldAndClean(job, source, weld);
  const snapping = snap === undefined ? undefined : { distance: snap, sparesCuts: weld };
  const joined = snapping ? await snapChunks(job, clean, snapping, record) : clean;
  const chunks = await closeChunks(job, await cutChunks(job, joined, record), options, record);
  return { mesh: { chunks }, record };
}

async function repairVolume(job: Job, source: Listing, { weld = true }: RepairOptions) {
  job.warn('a volume mesh is only welded; to repair its surface, take its boundary first');
  const record = new RepairRecord();
  if (!weld) return { mesh: { listing: source }, record };
  const { listing } = await weldListing(job, lent(source), { dropDegenerate: true });
  record.add({
    weldedVertices: source.vertexCount - listing.vertexCount,
    collapsedCells: source.cellCount - listing.cellCount,
  });
  return { mesh: { listing }, record };
}

function warnOfWhatIsLeft(job: Job, { left }: RepairReport, { maxHole, separate }: RepairOptions) {
  if (!left || left.openParts === 0) return;
  if (maxHole !== 'all') {
    if (separate) job.warn('the result is still open, so not printable; --max-hole all closes it');
  } else if (left.boundaryEdges > 0) {
    job.warn(`${left.boundaryEdges} boundary edges could not be closed`);
  } else {
    job.warn(`${left.openParts} of ${left.parts} parts are flat: closed, but with no volume`);
  }
}

/** `repairMesh` in fixed memory. It consumes the listing, or returns it if it was sound. */
export async function repairListing(
  job: Job,
  source: Listing,
  { isWelded, ...given }: ListingOptions,
): Promise<Repaired> {
  const options = isWelded ? { ...given, weld: false } : given;
  const isVolume = typesOf(source).some((type) => dimensionOf(type) === 3);
  const { mesh, record } = await (isVolume ? repairVolume : repairSurface)(job, source, options);
  let repaired: Repaired = record.isUnchanged ? { listing: source } : mesh;
  if (!record.isUnchanged) source.dispose();
  const isApart = isWelded && source.precision === 'float32' && record.keepsPlaces;
  if (options.separate && !isApart) {
    const touching = repaired.listing ?? (await listChunks(job, repaired.chunks));
    const { listing, moved } = await separateListing(job, touching);
    record.add({ separatedVertices: moved });
    repaired = { listing };
  }
  warnOfWhatIsLeft(job, record.report, options);
  options.onReport?.(record.report);
  return repaired;
}
