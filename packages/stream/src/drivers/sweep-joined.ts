// A sweep that joins cells into larger ones over the same vertices, and tells where each went.
import {
  CellNumbering,
  NONE,
  findBlock,
  indicesWhere,
  keepVertices,
  leadersOf,
  setFlags,
  usedVertexFlags,
  withoutLeaders,
  type CellBlock,
  type CellType,
  type Mesh,
} from '@meshpipe/core/internal';
import type { Chunk } from '../chunks/chunk.js';
import type { Job } from '../job.js';
import type { Sequence } from '../sequences.js';
import { Sorter } from '../spool/sorter.js';
import type { SweepResult } from './sweep-task.js';
import { runSweep, sweepInPlace, type Sweep } from './sweep.js';

/** A kernel's result from two lists of cells over the vertices of its piece. No vertex is lost. */
export function settleCells(
  mesh: Mesh,
  settled: readonly CellBlock[],
  waiting: readonly CellBlock[],
): SweepResult<never> {
  const [done, rest] = [settled, waiting].map((cells) => ({ ...mesh, cells }));
  const isCarried = usedVertexFlags(rest);
  const isSettled = setFlags(usedVertexFlags(done), indicesWhere(isCarried, 0));
  return {
    settled: keepVertices(done, isSettled),
    carried: waiting.length > 0 ? keepVertices(rest, isCarried) : undefined,
  };
}

const CELL_ROW = 0;
const MEMBER_ROW = 1;

/** Brings each member together with the index of its cell, by way of their leader. */
class CellMap {
  private readonly job: Job;
  /** Rows of twice a leader plus the row's kind, and a cell or a member. So a cell comes first. */
  private readonly byLeader: Sorter;
  private cellCount = 0;

  constructor(job: Job) {
    this.job = job;
    this.byLeader = new Sorter(job, 2);
  }

  addMembers(memberships: Float64Array): void {
    const rows = new Float64Array(memberships.length);
    for (let at = 0; at < rows.length; at += 2) {
      rows[at] = 2 * memberships[at + 1] + MEMBER_ROW;
      rows[at + 1] = memberships[at];
    }
    this.byLeader.add(rows);
  }

  /** Call in the order of the output. */
  addCells(leaders: Float64Array): void {
    const rows = new Float64Array(2 * leaders.length);
    let length = 0;
    for (let cell = 0; cell < leaders.length; cell++) {
      if (leaders[cell] === NONE) continue;
      rows[length++] = 2 * leaders[cell] + CELL_ROW;
      rows[length++] = this.cellCount + cell;
    }
    this.cellCount += leaders.length;
    this.byLeader.add(rows.subarray(0, length));
  }

  async *batches(): AsyncGenerator<Float64Array> {
    const byMember = new Sorter(this.job, 2);
    // Those that were left out come before any cell.
    let cell = NONE;
    for await (const rows of this.byLeader.sorted()) {
      const pairs = new Float64Array(rows.length);
      let length = 0;
      for (let at = 0; at < rows.length; at += 2) {
        if (rows[at] % 2 === CELL_ROW) {
          cell = rows[at + 1];
        } else {
          pairs[length++] = rows[at + 1];
          pairs[length++] = cell;
        }
      }
      byMember.add(pairs.subarray(0, length));
    }
    for await (const rows of byMember.sorted()) {
      yield new Float64Array(rows.length / 2).map((_, row) => rows[2 * row + 1]);
    }
  }
}

export interface JoinSummary {
  /** From `withLeaders`, if there is to be a map. */
  readonly memberships?: Float64Array;
}

export interface JoiningSweep<Options, Summary> extends Omit<
  Sweep<Options, Summary>,
  'keepsOrder' | 'dropsCellNumbers'
> {
  /** That of the joined cells. */
  readonly type: CellType;
  /**
   * Called after the last chunk. The batches give each member, in the input's order, the index of
   * its cell among those of `type`, or NONE.
   */
  readonly onMap?: (batches: AsyncIterable<Float64Array>) => Promise<void>;
}

/** Cells get numbers in the stream's order, so that the vertices can keep their source's. */
export async function* sweepJoining<Options, Summary extends JoinSummary>(
  job: Job,
  chunks: Sequence<Chunk>,
  { type, onMap, ...sweep }: JoiningSweep<Options, Summary>,
): AsyncGenerator<Chunk> {
  const map = onMap && new CellMap(job);
  function onSummary(summary: Summary): void {
    if (summary.memberships) map?.addMembers(summary.memberships);
    sweep.onSummary?.(summary);
  }
  // The input may be cut along a rough z, so a planar result is worth cutting anew.
  const run = sweep.dimensions === 2 ? runSweep : sweepInPlace;
  const numbering = new CellNumbering();
  const dropsCellNumbers = sweep.takesAnyOrder && !map;
  const joining = { ...sweep, keepsOrder: true, dropsCellNumbers, onSummary };
  for await (const chunk of run(job, chunks, joining)) {
    map?.addCells(leadersOf(findBlock(chunk.mesh, type)));
    const mesh = withoutLeaders(chunk.mesh);
    const cells = mesh.cells.map((block) =>
      mesh.vertexNumbers ? numbering.next(block) : { ...block, cellNumbers: undefined },
    );
    yield { ...chunk, mesh: { ...mesh, cells } };
  }
  if (map) await onMap(map.batches());
}
