// The tables that store no vertices. Faces lie in slots, and the first corner of slot v is at
// vertex v, its home. A vertex that owns no face has a placeholder: a slot with that corner alone.
import { NONE } from '@meshpipe/core/internal';
import { FLAGS, LEAVES_FAN, NO_CORNER, brokenTable, targetOf, type Entries } from './links.js';
import { nextOf, previousOf, type CornerTable } from './table.js';

export interface Counts {
  readonly vertexCount: number;
  readonly faceCount: number;
}

/** One face in each slot: the SOT of triangles, and the S-only table of quads. */
export class SortedTable implements CornerTable {
  readonly vertexCount: number;
  readonly faceCount: number;
  readonly faceLimit: number;
  readonly cornersPerFace: 3 | 4;
  /** The entries in a slot. */
  readonly slotSize: 3 | 4;
  readonly entries: Entries;

  constructor(entries: Entries, { vertexCount, faceCount }: Counts, sides: 3 | 4) {
    this.entries = entries;
    this.vertexCount = vertexCount;
    this.faceCount = faceCount;
    this.faceLimit = entries.length / sides;
    this.cornersPerFace = this.slotSize = sides;
  }

  get byteLength(): number {
    return 4 * this.entries.length;
  }

  /** The vertex whose home an entry is, or NONE. */
  homeAt(entry: number): number {
    const slot = (entry / this.slotSize) | 0;
    return slot * this.slotSize === entry && slot < this.vertexCount ? slot : NONE;
  }

  hasFace(face: number): boolean {
    return face >= 0 && face < this.faceLimit && this.exists(this.firstCorner(face) + 1);
  }

  vertex(corner: number): number {
    for (let at = corner, steps = this.entries.length; steps > 0; steps--) {
      const vertex = this.homeAt(at);
      if (vertex !== NONE) return vertex;
      at = targetOf(this.link(at));
    }
    throw brokenTable(corner);
  }

  face(corner: number): number {
    return (corner / this.slotSize) | 0;
  }

  next(corner: number): number {
    return nextOf(corner, this.slotSize);
  }

  previous(corner: number): number {
    return previousOf(corner, this.slotSize);
  }

  swing(corner: number): number {
    const entry = this.link(corner);
    const flags = entry & FLAGS;
    if (flags === 0) return targetOf(entry);
    // The link into this fan is the last one that leaves a fan before the cycle is back here.
    return flags === LEAVES_FAN ? (this.fanStartsAfter(corner).pop() ?? NONE) : NONE;
  }

  firstCorner(face: number): number {
    return face * this.slotSize;
  }

  cornerOf(vertex: number): number {
    const home = vertex * this.slotSize;
    if (!this.isPlaceholder(home)) return home;
    const first = targetOf(this.link(home));
    return first === home ? NONE : first;
  }

  fanCornersOf(vertex: number): number[] {
    const home = vertex * this.slotSize;
    const starts = this.fanStartsAfter(home);
    return starts.length === 0 ? [home] : starts.filter((start) => !this.isPlaceholder(start));
  }

  exists(entry: number): boolean {
    return this.entries.get(entry) !== NO_CORNER;
  }

  /** The entry of a corner that must exist. */
  link(corner: number): number {
    const entry = this.entries.get(corner);
    if (entry === NO_CORNER || targetOf(entry) >= this.entries.length) throw brokenTable(corner);
    return entry;
  }

  private isPlaceholder(corner: number): boolean {
    return corner % this.slotSize === 0 && !this.exists(corner + 1);
  }

  /** The targets of the flagged links, once round the cycle. */
  private fanStartsAfter(corner: number): number[] {
    const starts: number[] = [];
    // Brent's mark finds a damaged cycle that never comes back, in twice its length.
    for (let at = corner, mark = corner, steps = 1; ; steps++) {
      const entry = this.link(at);
      at = targetOf(entry);
      if (entry & FLAGS) starts.push(at);
      if (at === corner) return starts;
      if (at === mark) throw brokenTable(corner);
      if ((steps & (steps - 1)) === 0) mark = at;
    }
  }
}

/** The quad corner of a triangle corner of SQuad. */
export const quadCornerOf = (corner: number): number =>
  4 * (corner >> 3) + ((corner + ((corner >> 1) & 2)) & 3);

/**
 * Triangles in pairs, on a sorted table of quads. Slot q has triangles 2q and 2q + 1, with these
 * corners over 8q. A single lacks the second triangle, and quad corner 3.
 *
 *     3 ─── 2        5 ── 4 2
 *     │     │        │  ╱   │
 *     0 ─── 1        6 0 ── 1
 */
export class Squad implements CornerTable {
  readonly vertexCount: number;
  readonly faceCount: number;
  readonly faceLimit: number;
  readonly cornersPerFace = 3;
  readonly quads: SortedTable;

  constructor(entries: Entries, counts: Counts) {
    this.quads = new SortedTable(entries, counts, 4);
    this.vertexCount = counts.vertexCount;
    this.faceCount = counts.faceCount;
    this.faceLimit = entries.length / 2;
  }

  get byteLength(): number {
    return this.quads.byteLength;
  }

  hasFace(face: number): boolean {
    // Quad corners 1 and 3 each belong to one triangle alone.
    return face >= 0 && face < this.faceLimit && this.quads.exists(2 * face + 1);
  }

  vertex(corner: number): number {
    return this.quads.vertex(quadCornerOf(corner));
  }

  face(corner: number): number {
    return corner >> 2;
  }

  next(corner: number): number {
    return (corner & 3) === 2 ? corner - 2 : corner + 1;
  }

  previous(corner: number): number {
    return (corner & 3) === 0 ? corner + 2 : corner - 1;
  }

  swing(corner: number): number {
    if ((corner & 7) === 4) return corner - 2;
    if ((corner & 7) === 0 && this.isPair(corner >> 3)) return corner + 6;
    return this.enter(this.quads.swing(quadCornerOf(corner)));
  }

  firstCorner(face: number): number {
    return 4 * face;
  }

  cornerOf(vertex: number): number {
    return this.enter(this.quads.cornerOf(vertex));
  }

  fanCornersOf(vertex: number): number[] {
    return this.quads.fanCornersOf(vertex).map((corner) => this.enter(corner));
  }

  private isPair(slot: number): boolean {
    return this.quads.exists(4 * slot + 3);
  }

  /** The first triangle corner that a swing meets at a quad corner. */
  private enter(quadCorner: number): number {
    if (quadCorner === NONE) return NONE;
    const slot = quadCorner >> 2;
    const offset = quadCorner & 3;
    return 8 * slot + offset + (offset >= 2 && this.isPair(slot) ? 2 : 0);
  }
}
