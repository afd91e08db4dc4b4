import { Growable, NONE, range } from '@meshpipe/core/internal';
import type { Faces } from '../holes/faces.js';

/** A corner that an edit made: `share` of the way from one older corner to another. */
export interface AddedCorner {
  readonly from: number;
  readonly to: number;
  readonly share: number;
}

const copyOf = (values: ArrayLike<number>): Growable<Int32Array> => {
  const copy = new Growable(new Int32Array(values.length));
  copy.append(values);
  return copy;
};

/** Faces as rings of corners, with the two edits that snapping needs. Edits can be undone. */
export class Rings {
  readonly faces: Faces;
  /** The corners after those of `faces`. One that was undone is in no ring. */
  readonly added: AddedCorner[] = [];
  /** A corner of each triangle that was split off another. */
  readonly addedFaces: number[] = [];
  /** The vertex that each was merged into, or itself. */
  readonly leaders: Uint32Array;
  private readonly origins: Growable<Int32Array>;
  private readonly nexts: Growable<Int32Array>;
  private readonly previouses: Growable<Int32Array>;
  private readonly stars = new Map<number, readonly number[]>();
  private undoSteps: (() => void)[] = [];

  constructor(faces: Faces) {
    this.faces = faces;
    this.leaders = range(0, faces.vertexCount);
    this.origins = copyOf(faces.origins);
    this.nexts = copyOf(faces.next);
    this.previouses = copyOf(faces.previous);
  }

  origin(corner: number): number {
    return this.origins.values[corner];
  }

  next(corner: number): number {
    return this.nexts.values[corner];
  }

  previous(corner: number): number {
    return this.previouses.values[corner];
  }

  target(corner: number): number {
    return this.origin(this.next(corner));
  }

  source(corner: number): number {
    return this.origin(this.previous(corner));
  }

  /** The corner of the input that a corner comes from. */
  ancestorOf(corner: number): number {
    const oldCount = this.faces.origins.length;
    let at = corner;
    while (at >= oldCount) at = this.added[at - oldCount].from;
    return at;
  }

  /** A triangle stays one, and so do the parts that it is split into. */
  isTriangle(corner: number): boolean {
    return this.faces.isTriangle(this.ancestorOf(corner));
  }

  cornersAt(vertex: number): readonly number[] {
    let star = this.stars.get(vertex);
    if (!star) this.stars.set(vertex, (star = this.faces.cornersAt(vertex)));
    return star;
  }

  countFacesAt(a: number, b: number): number {
    let count = 0;
    for (const corner of this.cornersAt(a)) {
      count += Number(this.target(corner) === b) + Number(this.source(corner) === b);
    }
    return count;
  }

  merge(mover: number, keeper: number): void {
    const moved = this.cornersAt(mover);
    for (const corner of moved) this.set(this.origins, corner, keeper);
    this.setStar(keeper, [...this.cornersAt(keeper), ...moved]);
    this.setStar(mover, []);
    this.leaders[mover] = keeper;
    this.undoSteps.push(() => (this.leaders[mover] = mover));
  }

  /**
   * Puts a vertex into the edge of a corner, which then ends at it. A triangle is split in two.
   * @returns The corner of the rest of the edge.
   */
  insert(vertex: number, corner: number, share: number): number {
    const [end, apex] = [this.next(corner), this.previous(corner)];
    const rest = this.addCorner(vertex, { from: corner, to: end, share });
    if (!this.isTriangle(corner)) {
      this.link(corner, rest, end);
      return rest;
    }
    this.link(corner, this.addCorner(vertex, { from: corner, to: end, share }), apex);
    this.link(rest, end, this.addCorner(this.origin(apex), { from: apex, to: apex, share }), rest);
    this.addedFaces.push(rest);
    this.undoSteps.push(() => this.addedFaces.pop());
    return rest;
  }

  commit(): void {
    this.undoSteps = [];
  }

  /** Back to the last commit. */
  undo(): void {
    for (const step of this.undoSteps.reverse()) step();
    this.commit();
  }

  private addCorner(vertex: number, made: AddedCorner): number {
    const corner = this.origins.length;
    this.added.push(made);
    for (const column of [this.origins, this.nexts, this.previouses]) column.push(NONE);
    this.set(this.origins, corner, vertex);
    this.setStar(vertex, [...this.cornersAt(vertex), corner]);
    return corner;
  }

  private link(...corners: number[]): void {
    for (let i = 1; i < corners.length; i++) {
      this.set(this.nexts, corners[i - 1], corners[i]);
      this.set(this.previouses, corners[i], corners[i - 1]);
    }
  }

  private set(column: Growable<Int32Array>, corner: number, value: number): void {
    const before = column.values[corner];
    column.values[corner] = value;
    this.undoSteps.push(() => (column.values[corner] = before));
  }

  private setStar(vertex: number, star: readonly number[]): void {
    const before = this.cornersAt(vertex);
    this.stars.set(vertex, star);
    this.undoSteps.push(() => this.stars.set(vertex, before));
  }
}
