import { NONE, countCells } from '@meshpipe/core/internal';
import {
  Classes,
  Shelf,
  joinOpposedPairs,
  runTasksBorrowing,
  type Chunk,
  type Job,
  type Meeting,
  type Sequence,
} from '@meshpipe/stream/internal';
import { originOf } from './orient-mesh.js';
import { findFragments } from './orient-tasks.js';
import { BOUNDARY, PATCH_COLUMNS } from './patch-columns.js';
import type { ResolvedPatches } from './winding.js';

/** The patches of a stream. Call `survey` first. */
export class StreamedPatches {
  readonly classes: Classes;
  private readonly job: Job;
  private readonly keepsClashes: boolean;
  /** For each chunk, the fragment of each cell and its parity in it. */
  private readonly faces: Shelf<{ patchOf: Int32Array; parities: Uint8Array }>;

  constructor(job: Job, keepsClashes = false) {
    this.job = job;
    this.keepsClashes = keepsClashes;
    this.faces = new Shelf(job);
    const meet = (meeting: Meeting): void => this.meet(meeting);
    this.classes = new Classes(job, { columns: PATCH_COLUMNS, nameWidth: 2, extraWidth: 1, meet });
  }

  async survey(chunks: Sequence<Chunk>, withVolumes: boolean): Promise<void> {
    const { job, classes, keepsClashes } = this;
    const advance = job.phase('orienting', 'cells');
    async function* inputs() {
      let firstCell = 0;
      let origin: number[] | undefined;
      for await (const { mesh, shared, keys } of chunks) {
        if (withVolumes && !origin?.length) origin = originOf(mesh);
        const piece = { mesh, shared, keys };
        yield { piece, options: { firstCell, origin, keepsClashes } };
        firstCell += countCells(mesh);
        advance(countCells(mesh));
      }
    }
    for await (const fragments of runTasksBorrowing(job, findFragments, inputs())) {
      classes.add(fragments);
      this.faces.push({ patchOf: fragments.patchOf, parities: fragments.parities });
    }
    await classes.resolve();
  }

  ofChunk(index: number): ResolvedPatches {
    const { patchOf, parities } = this.faces.get(index);
    const fragments = this.classes.ofPiece(index);
    for (let cell = 0; cell < patchOf.length; cell++) {
      if (patchOf[cell] !== NONE) parities[cell] ^= fragments.parities[patchOf[cell]];
    }
    return { patchOf, parities, totals: fragments.totals };
  }

  dispose(): void {
    this.classes.dispose();
    this.faces.dispose();
  }

  private meet(meeting: Meeting): void {
    if (meeting.size === 1) return this.classes.addTo(meeting.fragment(0), BOUNDARY, 1);
    // Where clashes are kept, all parities are 0 and so the bits are the faces' own.
    const isKept = this.keepsClashes && meeting.extra(0, 0) === meeting.extra(1, 0);
    if (!isKept) joinOpposedPairs(meeting, this.classes);
  }
}
