import { pipeline, type Duplex, type Readable } from 'node:stream';
import { MeshpipeError, type Bounds } from '@meshpipe/core';
import {
  asChunks,
  asCompressed,
  asListing,
  isWelded,
  type MeshSource,
} from '@meshpipe/formats/internal';
import {
  Job,
  createSource,
  recut,
  spoolChunks,
  type Chunk,
  type Listing,
  type PackedMesh,
  type PieceStore,
  type Sequence,
  type StageOptions,
} from '@meshpipe/stream/internal';

type Opener = (job: Job) => MeshSource | Promise<MeshSource>;

export interface Examiner<Result> {
  listing(job: Job, listing: Listing, packed?: PackedMesh): Promise<Result>;
  chunks(chunks: Sequence<Chunk>, packed?: PackedMesh): Promise<Result>;
}

/**
 * A mesh on its way through a command line, to be used once. Nothing is read until its end is
 * asked for, so all options are checked before any work, and a file that meets no stage is never
 * cut into chunks. Only `chunks` and `through` are public; the rest may change in any release.
 */
export class MeshFlow {
  readonly open: Opener;
  private readonly options: StageOptions;

  constructor(options: StageOptions, open: Opener) {
    this.options = options;
    this.open = open;
  }

  static ofChunks(options: StageOptions, start: () => Sequence<Chunk>): MeshFlow {
    return new MeshFlow(options, () => ({ chunks: start() }));
  }

  chunks(): Readable {
    const { open } = this;
    return createSource(this.options, async function* (job) {
      yield* asChunks(job, await open(job));
    });
  }

  /** What comes out of a stage that takes this mesh. */
  async *through<Out = Chunk>(stage: Duplex): AsyncGenerator<Out> {
    // A failure destroys the stage, and so reaches whoever reads it.
    yield* pipeline(this.chunks(), stage, () => undefined) as AsyncIterable<Out>;
  }

  /** In chunks of this command's size, even if it came as a stream. */
  recut(): MeshFlow {
    return new MeshFlow(this.options, async (job) => {
      const source = await this.open(job);
      return source.listing
        ? source
        : { chunks: recut(job, await spoolChunks(job, source.chunks)) };
    });
  }

  /** At least the cells that meet a box. A file with an index is read no further. */
  near(box: Bounds): MeshFlow {
    return new MeshFlow(this.options, async (job) => {
      const source = await this.open(job);
      return source.near ? { chunks: source.near(box) } : source;
    });
  }

  /** As it would come back from a `.mpz` file. An output of that format gets the file. */
  compressed(options: Parameters<typeof asCompressed>[2]): MeshFlow {
    return new MeshFlow(this.options, async (job) =>
      asCompressed(job, await this.open(job), options),
    );
  }

  /** What `edit` makes of its listing. Between two files, no chunks are cut. */
  relisting(edit: (job: Job, listing: Listing) => Promise<Listing>): MeshFlow {
    return new MeshFlow(this.options, async (job) => ({
      listing: await edit(job, await asListing(job, await this.open(job))),
    }));
  }

  /** Like `relisting`, for an edit that may end in chunks, and need not weld what its reader has. */
  fromListing(
    edit: (job: Job, listing: Listing, isWelded: boolean) => Promise<MeshSource>,
  ): MeshFlow {
    return new MeshFlow(this.options, async (job) => {
      const source = await this.open(job);
      return edit(job, await asListing(job, source), isWelded(source));
    });
  }

  /** What `derive` makes of it. A packed file may be asked in place of reading the chunks. */
  deriving(
    derive: (job: Job, chunks: Sequence<Chunk>, packed?: PackedMesh) => Sequence<Chunk>,
  ): MeshFlow {
    return new MeshFlow(this.options, async (job) => {
      const source = await this.open(job);
      return { chunks: derive(job, asChunks(job, source), source.packed) };
    });
  }

  /** Looks at the mesh in the shape that it has: a file's listing, or a stream's chunks. */
  examine<Result>(examiner: Examiner<Result>): Promise<Result> {
    return Job.run(this.options, async (job) => {
      const { listing, chunks, packed } = await this.open(job);
      return listing ? examiner.listing(job, listing, packed) : examiner.chunks(chunks, packed);
    });
  }

  /** What a packed file answers. Any other input is refused. */
  asking<Result>(ask: (packed: PackedMesh) => Result): Promise<Result> {
    return Job.run(this.options, async (job) => {
      const { packed } = await this.open(job);
      if (packed) return ask(packed);
      const advice = 'make one with: meshpipe pack scan.ply -o scan.mpk';
      throw new MeshpipeError('input', `the input is not a packed file; ${advice}`);
    });
  }

  /** The same mesh, once it has been spooled and `visit` has seen all of it. */
  pausing(visit: (store: PieceStore<Chunk>, packed?: PackedMesh) => unknown): MeshFlow {
    return new MeshFlow(this.options, async (job) => {
      const source = await this.open(job);
      const store = await spoolChunks(job, asChunks(job, source));
      await visit(store, source.packed);
      return { chunks: store.replay() };
    });
  }
}
