// Union-find over a stream. A class is a component, a patch, a shell or a loop; a fragment is what
// one piece holds of it. A fragment is open if it may go on in another piece, and inner otherwise.
import { Growable } from '@meshpipe/core/internal';
import type { Job } from '../job.js';
import { Column } from '../spool/column.js';
import { Shelf } from '../spool/shelf.js';
import { Sorter } from '../spool/sorter.js';
import type { ClassColumn } from './columns.js';
import { Fragments } from './fragments.js';
import { Meeting, joinAll, type Joiner, type Meet } from './meetings.js';

export interface ClassesShape {
  /** What the values of a fragment are. */
  readonly columns: readonly ClassColumn[];
  /** The numbers that name a contact: 1 for a vertex's key, 2 for an edge. Default: 1. */
  readonly nameWidth?: number;
  /** The further numbers of a contact, for `meet`. Default: 0. */
  readonly extraWidth?: number;
  /** Called once for each name, in ascending order. Default: `joinAll`. */
  readonly meet?: Meet;
}

/** The fragments of one piece, the open ones first, as `numberClasses` numbers them. */
export interface PieceClasses {
  readonly count: number;
  readonly openCount: number;
  /** A row for each fragment. */
  readonly values: Float64Array;
  /** Rows of a name, an open fragment and the extra numbers. */
  readonly contacts?: Float64Array;
}

/** For each fragment of one piece, what became of it. */
export interface ResolvedClasses {
  /** A row of its class's totals. */
  readonly totals: Float64Array;
  /** 1 if it differs from the leader of its class. */
  readonly parities: Uint8Array;
  /** Empty unless `label` was called. */
  readonly labels: Float64Array;
}

/**
 * Call `add` for each piece, then `resolve`, and then the rest. Contacts and inner fragments are
 * in the spool; only open fragments take memory, about 30 bytes and 16 for each column.
 */
export class Classes implements Joiner {
  /** Of fragments at first, and of classes once resolved. */
  count = 0;
  private readonly job: Job;
  private readonly shape: Required<ClassesShape>;
  private readonly open: Fragments;
  private readonly inner: Shelf<Float64Array>;
  private readonly contacts: Sorter;
  /** Where each piece's fragments start, and where the last one's end. */
  private readonly openStarts = [0];
  private readonly innerStarts = [0];
  private labels: { readonly ofRoot: Float64Array; readonly ofInner: Column } | undefined;

  constructor(job: Job, { columns, nameWidth = 1, extraWidth = 0, meet = joinAll }: ClassesShape) {
    this.job = job;
    this.shape = { columns, nameWidth, extraWidth, meet };
    this.open = new Fragments(job, columns);
    this.inner = new Shelf(job);
    this.contacts = new Sorter(job, nameWidth + 1 + extraWidth, nameWidth);
  }

  /** @returns The id of the piece's first open fragment. The others follow it. */
  add({ count, openCount, values, contacts }: PieceClasses): number {
    const { columns, nameWidth, extraWidth } = this.shape;
    const first = this.open.count;
    this.open.add(openCount, values.subarray(0, openCount * columns.length));
    this.inner.push(values.subarray(openCount * columns.length));
    this.openStarts.push(first + openCount);
    this.innerStarts.push(this.innerStarts[this.inner.length - 1] + count - openCount);
    this.count += count;
    if (contacts) {
      const rows = contacts.slice();
      for (let at = nameWidth; at < rows.length; at += nameWidth + 1 + extraWidth)
        rows[at] += first;
      this.contacts.add(rows);
    }
    return first;
  }

  /** Joins two open fragments by their ids, at any time before `resolve` ends. */
  join(a: number, b: number, parity = 0): void {
    this.open.join(a, b, parity);
  }

  /** Adds to a summed value of an open fragment, at any time before `resolve` ends. */
  addTo(fragment: number, column: number, amount: number): void {
    this.open.addTo(fragment, column, amount);
  }

  async resolve(): Promise<void> {
    const { nameWidth, extraWidth, meet } = this.shape;
    const meeting = new Meeting(nameWidth, extraWidth);
    const visit = (): void => meet(meeting, this);
    for await (const rows of this.contacts.grouped()) meeting.visitAll(rows, visit);
    this.open.merge();
    this.count -= this.open.roots.filter((root, fragment) => root !== fragment).length;
  }

  /** The totals of each class once, in blocks of rows, in the order of the first fragments. */
  *totals(): Generator<Float64Array> {
    for (let piece = 0; piece < this.inner.length; piece++) yield this.startingIn(piece).totals;
  }

  /**
   * Labels the classes 0, 1, 2, … in ascending order of some columns, and then as in `totals`.
   * @param choose Sees each class in that order, and gives another label than its rank.
   */
  async label(
    orderBy: readonly number[] = [],
    choose: (totals: Float64Array, rank: number) => number = (_, rank) => rank,
  ): Promise<void> {
    const width = orderBy.length + 1 + this.shape.columns.length;
    const ofRoot = new Float64Array(this.open.count);
    const byPlace = new Sorter(this.job, 2);
    let rank = 0;
    for await (const rows of this.sortBy(orderBy, width).sorted()) {
      const pairs = new Growable(new Float64Array(64));
      for (let at = orderBy.length; at < rows.length; at += width) {
        const label = choose(rows.subarray(at + 1, at + width - orderBy.length), rank++);
        if (rows[at] < ofRoot.length) ofRoot[rows[at]] = label;
        else pairs.append([rows[at], label]);
      }
      byPlace.add(pairs.view());
    }
    const ofInner = new Column(this.job, 'float64');
    for await (const pairs of byPlace.sorted()) {
      for (let at = 1; at < pairs.length; at += 2) ofInner.push(pairs[at]);
    }
    this.labels?.ofInner.dispose();
    this.labels = { ofRoot, ofInner };
  }

  /** For a second pass. Pieces count from 0, in the order they were added. */
  ofPiece(piece: number): ResolvedClasses {
    const { open, labels: known } = this;
    const width = this.shape.columns.length;
    const [first, end] = this.openStarts.slice(piece, piece + 2);
    const [firstInner, endInner] = this.innerStarts.slice(piece, piece + 2);
    const count = end - first + endInner - firstInner;
    const totals = new Float64Array(count * width);
    const parities = new Uint8Array(count);
    const labels = new Float64Array(known ? count : 0);
    for (let fragment = first; fragment < end; fragment++) {
      totals.set(open.totalsOf(fragment), (fragment - first) * width);
      if (known) labels[fragment - first] = known.ofRoot[open.roots[fragment]];
    }
    totals.set(this.inner.get(piece), (end - first) * width);
    parities.set(open.parities.subarray(first, end));
    known?.ofInner.slice(firstInner, endInner, labels.subarray(end - first));
    return { totals, parities, labels };
  }

  /** Frees it before its job ends. */
  dispose(): void {
    this.open.dispose();
    this.inner.dispose();
    this.labels?.ofInner.dispose();
  }

  /** The classes whose first fragment is in a piece. Inner ones are placed after all open ones. */
  private startingIn(piece: number): { places: Float64Array; totals: Float64Array } {
    const { open, openStarts, innerStarts } = this;
    const places = new Growable(new Float64Array(16));
    const totals = new Growable(new Float64Array(16));
    for (let fragment = openStarts[piece]; fragment < openStarts[piece + 1]; fragment++) {
      if (open.roots[fragment] !== fragment) continue;
      places.push(fragment);
      totals.append(open.totalsOf(fragment));
    }
    for (let i = innerStarts[piece]; i < innerStarts[piece + 1]; i++) places.push(open.count + i);
    totals.append(this.inner.get(piece));
    return { places: places.view(), totals: totals.view() };
  }

  /** Rows of the columns to order by, a place and the totals. */
  private sortBy(orderBy: readonly number[], width: number): Sorter {
    const columnCount = this.shape.columns.length;
    const sorter = new Sorter(this.job, width, orderBy.length);
    for (let piece = 0; piece < this.inner.length; piece++) {
      const { places, totals } = this.startingIn(piece);
      const rows = new Float64Array(places.length * width);
      for (let i = 0, at = 0; i < places.length; i++) {
        for (const column of orderBy) rows[at++] = totals[i * columnCount + column];
        rows[at++] = places[i];
        for (let k = 0; k < columnCount; k++) rows[at++] = totals[i * columnCount + k];
      }
      sorter.add(rows);
    }
    return sorter;
  }
}
