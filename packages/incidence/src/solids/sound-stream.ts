// `soundMesh` for a stream or a listing of any size.
import { dimensionOf } from '@meshpipe/core/internal';
import {
  chunkListing,
  defineSweep,
  defineTask,
  listChunks,
  mapChunks,
  spoolChunks,
  sweepSummaries,
  typesOf,
  type Chunk,
  type Job,
  type Listing,
  type MapInput,
  type MeshTotals,
  type Sequence,
} from '@meshpipe/stream/internal';
import { sidesMemory } from '../boundary/sweeps.js';
import { pairFaces, turnSolids } from './sound-mesh.js';

export const sweepFaces = defineSweep<undefined, number>(
  import.meta.url,
  'sweepFaces',
  ({ mesh, open }) => {
    const { carried, summary } = pairFaces(mesh, open);
    return { carried, summary: summary.turnedCells };
  },
  sidesMemory,
);

export const turnChunk = defineTask(
  import.meta.url,
  'turnChunk',
  ({ mesh }: MapInput<undefined>) => turnSolids(mesh),
  sidesMemory,
);

const countsSolids = (totals: MeshTotals): boolean =>
  typesOf(totals).some((type) => dimensionOf(type) === 3);

/** Checks solids on their way to a solver, and turns those that are inside out. */
export class SolidChecker {
  /** Complete once the result has been read. */
  turnedCells = 0;
  private readonly job: Job;

  constructor(job: Job) {
    this.job = job;
  }

  /** No chunk comes before all are checked. */
  async *chunks(input: Sequence<Chunk>): AsyncGenerator<Chunk> {
    const store = await spoolChunks(this.job, input);
    const needsTurning = countsSolids(store.totals()) && (await this.check(store));
    yield* needsTurning ? this.turn(store) : store;
    store.dispose();
  }

  /** `given` itself if it is sound. Otherwise it is consumed. */
  async listing(given: Listing): Promise<Listing> {
    const { job } = this;
    const lent = { ...given, dispose: () => undefined };
    const needsTurning = countsSolids(given) && (await this.check(chunkListing(job, lent)));
    return needsTurning ? listChunks(job, this.turn(chunkListing(job, given))) : given;
  }

  /**
   * @returns Whether any solid is inside out.
   * @throws MeshpipeError if three solids share a face.
   */
  private async check(chunks: Sequence<Chunk>): Promise<boolean> {
    let hasInverted = false;
    await sweepSummaries(this.job, chunks, {
      name: 'checking the cells',
      task: sweepFaces,
      options: undefined,
      takesAnyOrder: true,
      onSummary: (inverted) => (hasInverted ||= inverted > 0),
    });
    return hasInverted;
  }

  private turn(chunks: Sequence<Chunk>): AsyncGenerator<Chunk> {
    return mapChunks(this.job, chunks, turnChunk, undefined, ({ turnedCells }) => {
      this.turnedCells += turnedCells;
    });
  }
}
