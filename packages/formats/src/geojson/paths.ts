// A geometry's type may come after its coordinates, so these are spooled as paths, whatever they mean.
import { Column, type Job } from '@meshpipe/stream/internal';
import { NOT_FINITE } from '../io/failures.js';
import { badJson, type Visitor } from '../json/walk.js';

/** The path's last position repeats its first, and is not stored. */
export const IS_CLOSED = 1;
/** The path is the first in its array, as the outer ring of a polygon is. */
export const IS_FIRST = 2;

/** How deep a MultiPolygon has its numbers. */
const DEEPEST = 4;

/** What one `coordinates` member held. */
export interface Shape {
  /** The arrays around each number; 0 if there is none. */
  depth: number;
  pathCount: number;
  /** In positions, the shortest path and the largest array of paths. */
  shortestPath: number;
  largestGroup: number;
}

const UNEVEN = 'the coordinates are not nested evenly; correct that geometry';

/** Visits the arrays of one `coordinates` member after another. */
export class Paths implements Visitor {
  readonly positions: Column;
  /** The stored positions and the flags of each path. */
  readonly paths: Column;
  hasFurtherNumbers = false;
  private shape: Shape = { depth: 0, pathCount: 0, shortestPath: 0, largestGroup: 0 };
  private level = 0;
  private axis = 0;
  private length = 0;
  private groupLength = 0;
  private readonly first = new Float64Array(3);
  /** Stored only once it is known not to close its path. */
  private readonly last = new Float64Array(3);

  constructor(job: Job) {
    this.positions = new Column(job, 'float64', 3);
    this.paths = new Column(job, 'float64', 2);
  }

  /** The shape is filled in as the member is visited. */
  begin(): Shape {
    this.level = 1;
    this.groupLength = 0;
    return (this.shape = { depth: 0, pathCount: 0, shortestPath: Infinity, largestGroup: 0 });
  }

  open(_: string, isArray: boolean): Visitor {
    if (!isArray) this.scalar();
    if (++this.level > (this.shape.depth || DEEPEST)) throw badJson(UNEVEN);
    return this;
  }

  number(_: string, digits: string): void {
    if (this.level !== (this.shape.depth ||= this.level)) throw badJson(UNEVEN);
    if (this.axis === 0) {
      if (this.length > 0) this.storeLast();
      this.last[2] = 0;
    }
    const value = Number(digits);
    if (value * 0 !== 0) throw badJson(NOT_FINITE);
    if (this.axis < 3) this.last[this.axis] = value;
    else this.hasFurtherNumbers = true;
    this.axis++;
  }

  scalar(): never {
    throw badJson('a coordinate is not a number; correct that geometry');
  }

  close(): void {
    const { depth } = this.shape;
    const level = this.level--;
    if (level === depth) this.endPosition();
    if (level === Math.max(1, depth - 1) && this.length > 0) this.endPath();
    if (level === depth - 2) this.groupLength = 0;
  }

  private endPosition(): void {
    if (this.axis < 2) throw badJson('a position needs 2 or 3 numbers; correct that geometry');
    this.axis = 0;
    if (this.length++ === 0) this.first.set(this.last);
  }

  private endPath(): void {
    const { first, last, length, shape } = this;
    const repeats = first[0] === last[0] && first[1] === last[1] && first[2] === last[2];
    const isClosed = repeats && length > 3;
    if (!isClosed) this.storeLast();
    this.paths.push(isClosed ? length - 1 : length);
    this.paths.push((isClosed ? IS_CLOSED : 0) | (this.groupLength === 0 ? IS_FIRST : 0));
    this.groupLength += length;
    this.length = 0;
    shape.pathCount++;
    shape.shortestPath = Math.min(shape.shortestPath, length);
    shape.largestGroup = Math.max(shape.largestGroup, this.groupLength);
  }

  private storeLast(): void {
    for (let axis = 0; axis < 3; axis++) this.positions.push(this.last[axis]);
  }
}
