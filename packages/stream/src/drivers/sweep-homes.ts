// The chunks of a sweep whose cells stay where they were. What the first round settles is most of
// a chunk, and compact already. The little that later rounds settle goes back to a chunk that held
// one of its vertices, so the bulk is never sorted.
import {
  concatArrays,
  cornerOffsets,
  countVertices,
  createAttribute,
  findAttribute,
  gatherRows,
  largestIndex,
  range,
  unusedVertices,
  type Metadata,
} from '@meshpipe/core/internal';
import type { Chunk, Piece } from '../chunks/chunk.js';
import { placeConstraints } from '../chunks/constraints.js';
import { PieceBins } from '../chunks/piece-bins.js';
import { affordableChunkSize } from '../chunks/regions.js';
import { splitPiece } from '../chunks/split.js';
import type { Job } from '../job.js';
import { Tally } from '../listing/tally.js';
import { nest } from '../parcel.js';
import { Shelf } from '../spool/shelf.js';
import { runTasksBorrowing } from '../tasks/run-tasks.js';
import { defineTask } from '../tasks/task.js';

/** No scratch attribute, whose copies would be added up: any one of a vertex's homes will do. */
const HOME = 'home\0';

interface Latecomer {
  readonly piece: Piece;
  readonly homeCount: number;
  /** Starts a run of unused keys, for new vertices whose cells go to several homes. */
  readonly firstFreeKey: number;
}

export const sendHome = defineTask(
  import.meta.url,
  'sendHome',
  ({ piece, homeCount, firstFreeKey }: Latecomer) => {
    const { vertexAttributes, cells } = piece.mesh;
    const homes = findAttribute(vertexAttributes, HOME);
    if (!homes) throw new Error('a sweep kernel lost an attribute of its vertices');
    const unused = unusedVertices(piece.mesh);
    const firstCorners = cells.map((block) =>
      gatherRows(block.indices, 1, cornerOffsets(block).subarray(0, -1)),
    );
    const anchors = concatArrays([...firstCorners, unused]);
    const partOf = gatherRows(homes.values as Uint32Array, 1, anchors);
    const mesh = {
      ...piece.mesh,
      vertexAttributes: vertexAttributes.filter((one) => one !== homes),
    };
    const division = { unused, partOf, partCount: homeCount };
    const parts = splitPiece({ ...piece, mesh }, division, firstFreeKey);
    return parts.map(({ part, mesh, shared, keys }) => ({
      home: part,
      keys,
      parcel: nest<Piece>({ mesh, shared, keys }),
    }));
  },
);

export class Homes {
  private readonly job: Job;
  private readonly bins: PieceBins;
  private readonly latecomers: Shelf<Piece>;
  private readonly tally = new Tally();
  private homeCount = 0;
  private firstFreeKey = 0;

  constructor(job: Job) {
    this.job = job;
    this.bins = new PieceBins(job);
    this.latecomers = new Shelf(job);
  }

  /** Takes the results of a chunk of the first round. Returns `carried`, which now knows its home. */
  open(settled: Piece | undefined, carried: Piece | undefined): Piece | undefined {
    const home = this.homeCount++;
    if (settled) {
      this.note(settled);
      this.bins.addPiece(home, settled);
    }
    if (!carried) return undefined;
    const { mesh } = carried;
    const homes = createAttribute(HOME, 1, new Uint32Array(countVertices(mesh)).fill(home));
    return { ...carried, mesh: { ...mesh, vertexAttributes: [...mesh.vertexAttributes, homes] } };
  }

  /** Takes what a later round settles. */
  add(settled: Piece): void {
    this.note(settled);
    this.latecomers.push(settled);
  }

  /** The stream. It frees the homes. */
  async *chunks(metadata?: Metadata): AsyncGenerator<Chunk> {
    const { job, bins, latecomers, homeCount } = this;
    let { firstFreeKey } = this;
    function* inputs() {
      for (const piece of latecomers.borrow()) {
        yield { piece, homeCount, firstFreeKey };
        firstFreeKey += countVertices(piece.mesh);
      }
      latecomers.dispose();
    }
    for await (const parts of runTasksBorrowing(job, sendHome, inputs())) {
      for (const { home, parcel, keys } of parts) bins.add(home, parcel, keys);
    }
    const totals = this.tally.totals();
    const options = {
      chunkSize: affordableChunkSize(job.chunkSize, totals),
      firstFreeKey,
    };
    const chunks = bins.chunks([...range(0, homeCount)], options, metadata);
    yield* placeConstraints(job, chunks, totals, job.chunkSize);
  }

  /** Frees them unread. */
  dispose(): void {
    this.bins.dispose();
    this.latecomers.dispose();
  }

  private note({ mesh, keys }: Piece): void {
    this.tally.addMesh(mesh);
    this.firstFreeKey = Math.max(this.firstFreeKey, largestIndex(keys) + 1);
  }
}
