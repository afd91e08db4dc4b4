// One turn signs the edges, sweeps for short loops, chooses among them, and sweeps again to cut.
// The loops of a turn are in memory; the mesh never is.
import {
  VertexNumbering,
  runTasksWith,
  spoolChunks,
  sweepInPlace,
  sweepSummaries,
  type Chunk,
  type Job,
  type PieceStore,
  type Release,
  type Sequence,
} from '@meshpipe/stream/internal';
import { chooseLoops } from './choose.js';
import { keepDisjoint, type Loop } from './loops.js';
import { longestLoop, type HandleOptions, type HandleReport } from './options.js';
import { joinRegions, signSeams, surveyRegions, type SeamBits } from './seams.js';
import { signChunk, sweepCuts, sweepLoops } from './tasks.js';

/** A vertex of a loop, with its copies on the way to the tasks. */
const BYTES_PER_LOOP_VERTEX = 96;

/** The chunks with numbers for their vertices, which are the same in each pass. */
function* numbered(job: Job, store: PieceStore<Chunk>): Generator<Chunk> {
  const numbering = new VertexNumbering(job);
  for (const chunk of store.replay()) {
    yield { ...chunk, mesh: { ...chunk.mesh, vertexNumbers: numbering.next(chunk).numbers } };
  }
}

async function* signed(job: Job, chunks: Iterable<Chunk>, seamBits: SeamBits) {
  let index = 0;
  const inputOf = ({ mesh }: Chunk) => ({ mesh, seams: seamBits.of(index), seed: index++ });
  for await (const [chunk, mesh] of runTasksWith(job, signChunk, chunks, inputOf)) {
    yield { ...chunk, mesh };
  }
  seamBits.dispose();
}

class HandleRemover {
  removed = 0;
  private readonly job: Job;
  private readonly options: HandleOptions;
  private readonly releases: Release[] = [];
  private longest: number | undefined;

  constructor(job: Job, options: HandleOptions) {
    this.job = job;
    this.options = options;
  }

  /** The mesh after one turn, or undefined if it has no short loop. */
  async turn(store: PieceStore<Chunk>): Promise<PieceStore<Chunk> | undefined> {
    const loops = await this.findLoops(store);
    const result = loops.length > 0 ? await this.cut(store, loops) : undefined;
    for (const release of this.releases.splice(0)) release();
    return result;
  }

  private async findLoops(store: PieceStore<Chunk>): Promise<Loop[]> {
    const { job } = this;
    const survey = await surveyRegions(job, numbered(job, store), []);
    this.longest ??= longestLoop(this.options, store.totals().bounds, survey.sides);
    const found: Loop[][] = [];
    await sweepSummaries(job, signed(job, numbered(job, store), await signSeams(job, survey)), {
      name: 'finding handles',
      task: sweepLoops,
      options: this.longest,
      takesAnyOrder: true,
      dropsCellNumbers: true,
      onSummary: (loops) => {
        const vertexCount = loops.reduce((sum, { vertices }) => sum + vertices.length, 0);
        this.releases.push(job.reserve(BYTES_PER_LOOP_VERTEX * vertexCount, 'the list of handles'));
        found.push(loops);
      },
    });
    return keepDisjoint(found.flat());
  }

  private async cut(store: PieceStore<Chunk>, loops: readonly Loop[]) {
    const { job, removed } = this;
    const survey = await surveyRegions(job, numbered(job, store), loops);
    const chunks = sweepInPlace(job, numbered(job, store), {
      name: 'removing handles',
      task: sweepCuts,
      options: chooseLoops(loops, survey.regionOfBank, await joinRegions(survey)),
      takesAnyOrder: true,
      dropsCellNumbers: true,
      onSummary: (count) => (this.removed += count),
    });
    const result = await spoolChunks(job, chunks);
    if (this.removed > removed) return result;
    result.dispose();
    return undefined;
  }
}

/**
 * Removes the handles of a stream by the rules of `removeHandlesMesh`. The input passes as it came,
 * with its order, if it has none.
 */
export async function* removeHandlesInChunks(
  job: Job,
  chunks: Sequence<Chunk>,
  options: HandleOptions,
  onReport?: (report: HandleReport) => void,
): AsyncGenerator<Chunk> {
  const remover = new HandleRemover(job, options);
  let store = await spoolChunks(job, chunks);
  for (let next; (next = await remover.turn(store)); store = next) {
    if (store !== chunks) store.dispose();
  }
  yield* store.replay();
  if (store !== chunks) store.dispose();
  onReport?.({ handlesRemoved: remover.removed });
}
