import { Growable, withCapacity } from '@meshpipe/core/internal';
import { Frame } from './frame.js';
import type { Simplices } from './simplices.js';
import { FILLING, NON_MANIFOLD, REGULAR, SINGULAR, Star } from './star.js';

/** The bits of a cell's history. */
export const RELABELLED = 1;
export const CREATED = 2;
export const DESTROYED = 4;

export interface LabelState {
  /** For each cell: its label, the one that it came with, and its history. */
  labels: Float64Array;
  originals: Float64Array;
  histories: Uint8Array;
  /** For each vertex: REGULAR, SINGULAR or NON_MANIFOLD. */
  marks: Uint8Array;
}

/** Labelled cells under repair. Changes of labels and marks go to a log, and can be undone. */
export class Labelling implements LabelState {
  readonly simplices: Simplices;
  readonly star: Star;
  readonly frame = new Frame();
  labels: Float64Array;
  originals: Float64Array;
  histories: Uint8Array;
  marks: Uint8Array;
  /** How these counts have changed since the start. */
  singularCount = 0;
  fillingCount = 0;
  /** 1 for each vertex of a cell that has a locked vertex. Such a cell must not change. */
  private readonly nearLock: Uint8Array;
  private readonly locked: Uint8Array;
  /** Pairs of a cell and its former label, or of the complement of a vertex and its former mark. */
  private readonly log = new Growable(new Float64Array(256));
  private testedAt: Float64Array;
  private stamp = 0;

  constructor(simplices: Simplices, state: LabelState, locked: Uint8Array) {
    this.simplices = simplices;
    this.star = new Star(simplices);
    this.labels = state.labels;
    this.originals = state.originals;
    this.histories = state.histories;
    this.marks = state.marks;
    this.locked = locked;
    this.testedAt = new Float64Array(locked.length);
    this.nearLock = new Uint8Array(locked.length);
    for (let vertex = 0; vertex < locked.length; vertex++) {
      if (locked[vertex]) this.flagNeighbors(vertex);
    }
  }

  /** A point in the log. */
  get now(): number {
    return this.log.length;
  }

  /** Whether a vertex is singular, and every cell at it may change. */
  isWork(vertex: number): boolean {
    const isHeld = vertex < this.nearLock.length && this.nearLock[vertex] === 1;
    return this.marks[vertex] === SINGULAR && !isHeld;
  }

  listWork(): number[] {
    const work: number[] = [];
    for (let vertex = 0; vertex < this.simplices.vertexCount; vertex++) {
      if (this.isWork(vertex)) work.push(vertex);
    }
    return work;
  }

  isLocked(cell: number): boolean {
    return this.simplices.verticesOf(cell).some((vertex) => this.locked[vertex] === 1);
  }

  measureOf(cell: number): number {
    return this.frame.load(this.simplices, cell).measure;
  }

  setLabel(cell: number, label: number): void {
    this.log.push(cell);
    this.log.push(this.labels[cell]);
    this.writeLabel(cell, label);
  }

  /** Gives a cell that was just added to the simplices its first label. */
  adopt(cell: number, label: number): void {
    const { vertexCount } = this.simplices;
    this.labels = withCapacity(this.labels, cell + 1);
    this.originals = withCapacity(this.originals, cell + 1);
    this.histories = withCapacity(this.histories, cell + 1);
    this.marks = withCapacity(this.marks, vertexCount);
    this.testedAt = withCapacity(this.testedAt, vertexCount);
    this.labels[cell] = label;
    this.originals[cell] = label;
    this.histories[cell] = CREATED;
  }

  /** The cells whose labels were set, perhaps more than once. */
  changedSince(time: number): number[] {
    const { values, length } = this.log;
    const cells: number[] = [];
    for (let at = time; at < length; at += 2) if (values[at] >= 0) cells.push(values[at] | 0);
    return cells;
  }

  /** Brings the marks at some cells up to date, and lists the vertices that became singular. */
  retest(cells: readonly number[]): number[] {
    const { marks, testedAt } = this;
    const { corners, size } = this.simplices;
    const stamp = ++this.stamp;
    const spoiled: number[] = [];
    for (const cell of cells) {
      for (let corner = size * cell; corner < size * (cell + 1); corner++) {
        const vertex = corners[corner];
        if (testedAt[vertex] === stamp || marks[vertex] === NON_MANIFOLD) continue;
        testedAt[vertex] = stamp;
        const mark = this.star.isSingular(vertex, this.labels) ? SINGULAR : REGULAR;
        if (mark === marks[vertex]) continue;
        this.log.push(~vertex);
        this.log.push(marks[vertex]);
        this.writeMark(vertex, mark);
        if (mark === SINGULAR) spoiled.push(vertex);
      }
    }
    return spoiled;
  }

  undo(time: number): void {
    const { log } = this;
    for (; log.length > time; log.length -= 2) {
      const subject = log.values[log.length - 2];
      const former = log.values[log.length - 1];
      if (subject >= 0) this.writeLabel(subject | 0, former);
      else this.writeMark(~subject, former);
    }
  }

  /** Makes every change final, and `now` 0. */
  commit(): void {
    this.log.length = 0;
  }

  private writeLabel(cell: number, label: number): void {
    this.fillingCount += Number(label === FILLING) - Number(this.labels[cell] === FILLING);
    this.labels[cell] = label;
  }

  private writeMark(vertex: number, mark: number): void {
    this.singularCount += mark === SINGULAR ? 1 : -1;
    this.marks[vertex] = mark;
  }

  private flagNeighbors(vertex: number): void {
    const { corners, size } = this.simplices;
    for (const cell of this.simplices.cellsAt(vertex)) {
      for (let k = 0; k < size; k++) this.nearLock[corners[size * cell + k]] = 1;
    }
  }
}
