// The triangles of a stream in the spool, numbered through, and what the survey learns of each.
import {
  countBelow,
  countCells,
  dimensionOf,
  eachGroup,
  gatherRows,
  shiftIndices,
  type Metadata,
} from '@meshpipe/core/internal';
import { boundaryChunks, findDimension } from '@meshpipe/incidence/internal';
import {
  Buckets,
  Shelf,
  mapChunks,
  mapWithHalos,
  spoolChunks,
  typesOf,
  unpackAll,
  type Chunk,
  type Job,
  type MeshTotals,
  type PieceStore,
  type Sequence,
} from '@meshpipe/stream/internal';
import { MARK } from './labelled.js';
import { facesOfTriangles } from './members.js';
import type { FacedPiece } from './model/containment.js';
import type { BrepSettings } from './options.js';
import { surveyedPart, triangulated } from './surface.js';
import type { Members } from './survey/piece.js';
import { pairQuadsOfChunk, triangulateChunk } from './tasks.js';

const INTERFACES = { interfaces: true, maps: false, shells: false };

export interface FacedChunk extends Chunk, FacedPiece {
  /** The number of its first triangle. */
  readonly first: number;
  /** Rows of `MARK`. */
  readonly marks: readonly Float64Array[];
}

/** The faces of a stream, or the skin and interfaces of its solids, as triangles. */
export async function spoolSurface(job: Job, input: Sequence<Chunk>): Promise<SpooledSurface> {
  const [dimension, chunks] = await findDimension(job, input);
  const isSkin = dimension === 3;
  let droppedCells = 0;
  async function* skin(): AsyncGenerator<Chunk> {
    ({ droppedCells } = yield* boundaryChunks(job, chunks, dimension, INTERFACES));
  }
  const faces = await spoolChunks(job, isSkin ? skin() : chunks);
  const totals = faces.totals();
  for (const type of typesOf(totals)) {
    if (dimensionOf(type) < 2) droppedCells += totals.cellCounts[type] ?? 0;
  }
  if (typesOf(totals).every((type) => type === 'triangle' || dimensionOf(type) < 2)) {
    return new SpooledSurface(job, faces, isSkin, droppedCells);
  }
  const mayHaveSplitQuads = isSkin && totals.cellCounts.triangle && totals.cellCounts.quad;
  const pairing = { name: 'pairing faces', task: pairQuadsOfChunk, options: undefined };
  const paired = mayHaveSplitQuads ? mapWithHalos(job, faces, pairing) : faces;
  const triangles = await spoolChunks(job, mapChunks(job, paired, triangulateChunk, undefined));
  faces.dispose();
  return new SpooledSurface(job, triangles, isSkin, droppedCells);
}

export class SpooledSurface {
  readonly totals: MeshTotals;
  readonly metadata: Metadata | undefined;
  readonly isSkin: boolean;
  readonly droppedCells: number;
  private readonly job: Job;
  private readonly store: PieceStore<Chunk>;
  /** The number of each chunk's first triangle. */
  private readonly firsts: Float64Array;
  /** In the order they came. Only a later pass needs them by chunk. */
  private unsorted: Shelf<Members>;
  private members: Buckets<Members> | undefined;
  private readonly marks: Buckets<Float64Array>;

  constructor(job: Job, store: PieceStore<Chunk>, isSkin: boolean, droppedCells: number) {
    this.job = job;
    this.store = store;
    this.totals = store.totals();
    this.metadata = store.metadata;
    this.isSkin = isSkin;
    this.droppedCells = droppedCells;
    this.firsts = new Float64Array(Math.max(1, store.pieces.length));
    this.unsorted = new Shelf(job);
    this.marks = new Buckets(job);
  }

  /** For the survey, which comes first. */
  *surveyedChunks(settings: BrepSettings): Generator<Chunk> {
    let [index, first] = [0, 0];
    for (const chunk of this.store) {
      const mesh = surveyedPart(triangulated(chunk.mesh), first, settings);
      this.firsts[index++] = first;
      first += countCells(mesh);
      yield { ...chunk, mesh };
    }
  }

  addMembers(members: Members): void {
    this.unsorted.push(members);
  }

  /** Before another survey. */
  forgetMembers(): void {
    this.unsorted.dispose();
    this.unsorted = new Shelf(this.job);
  }

  addMarks(marks: Float64Array): void {
    const triangles = new Float64Array(marks.length / MARK.width);
    for (let i = 0; i < triangles.length; i++) {
      triangles[i] = Math.floor(marks[i * MARK.width + MARK.side] / 3);
    }
    for (const [chunk, rows] of this.byChunk(triangles)) {
      this.marks.add(chunk, gatherRows(marks, MARK.width, rows));
    }
  }

  /** A pass after the survey. */
  async *facedChunks(phase: string, faceOf: Uint32Array): AsyncGenerator<FacedChunk> {
    const members = (this.members ??= await this.sortMembers());
    const advance = this.job.phase(phase, 'cells', this.totals.cellCounts.triangle);
    let index = 0;
    for (const chunk of this.store) {
      const mesh = triangulated(chunk.mesh);
      const [first, count] = [this.firsts[index], countCells(mesh)];
      const faceOfTriangle = facesOfTriangles(unpackAll(members.read(index)), faceOf, first, count);
      const marks = [...unpackAll(this.marks.read(index++))];
      yield { ...chunk, mesh, faceOfTriangle, first, marks };
      advance(count);
      await this.job.checkpoint();
    }
  }

  private async sortMembers(): Promise<Buckets<Members>> {
    const sorted = new Buckets<Members>(this.job);
    for (const { numbers, fragments } of this.unsorted.borrow()) {
      for (const [chunk, rows] of this.byChunk(numbers)) {
        sorted.add(chunk, {
          numbers: gatherRows(numbers, 1, rows),
          fragments: gatherRows(fragments, 1, rows),
        });
      }
      await this.job.checkpoint();
    }
    this.unsorted.dispose();
    return sorted;
  }

  private *byChunk(triangles: Float64Array): Generator<[chunk: number, rows: Uint32Array]> {
    const chunks = new Uint32Array(triangles.length);
    let [least, greatest] = [this.firsts.length, 0];
    for (let i = 0; i < chunks.length; i++) {
      chunks[i] = countBelow(this.firsts, triangles[i] + 1) - 1;
      least = Math.min(least, chunks[i]);
      greatest = Math.max(greatest, chunks[i]);
    }
    if (chunks.length === 0) return;
    for (const [offset, rows] of eachGroup(shiftIndices(chunks, -least), greatest - least + 1)) {
      yield [least + offset, rows];
    }
  }
}
