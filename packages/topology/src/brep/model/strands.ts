// A strand is a run of sides along feature edges, from corner to corner: one use of an edge. The
// flanks come in pages, and only what each page has of a strand is kept.
import {
  Growable,
  KeyIndex,
  countWhere,
  findRoot,
  numberClasses,
  range,
  unite,
  type NumberedClasses,
} from '@meshpipe/core/internal';
import { SUM_WIDTH, addSum, addTerm, totalOf } from '../sums.js';
import { FLANK } from '../survey/flanks.js';
import { compareRows } from '../survey/fragment-rows.js';
import { BYTES, checkCount, type Account } from './costs.js';

/** The columns of a part of a strand. `lowest` is a vertex's position and its number. */
const PART = { segments: 0, hasEnds: 1, lowest: 2, length: 6, width: 6 + SUM_WIDTH } as const;
const VERTEX_WIDTH = 4;

function isEnd(flanks: Float64Array, at: number, cuts: KeyIndex): boolean {
  return flanks[at + FLANK.isCorner] === 1 || cuts.has(flanks[at + FLANK.vertex]);
}

/** The part of each flank of a page, and 1 for each whose side has its other flank elsewhere. */
function partsOf(flanks: Float64Array, cuts: KeyIndex): NumberedClasses & { isLoose: Uint8Array } {
  const count = flanks.length / FLANK.width;
  const parents = range(0, count);
  const isLoose = new Uint8Array(count);
  const sides = new KeyIndex(count);
  const firstFlanks = new Uint32Array(count);
  for (let flank = 0, at = 0; flank < count; flank++, at += FLANK.width) {
    if (!isEnd(flanks, at, cuts)) unite(parents, flank, flank ^ 1);
    const known = sides.size;
    const side = sides.add(flanks[at + FLANK.side]);
    if (side === known) firstFlanks[side] = flank;
    else unite(parents, flank, firstFlanks[side]);
    isLoose[firstFlanks[side]] ^= 1;
  }
  return { ...numberClasses(parents), isLoose };
}

function lengthOf(flanks: Float64Array, at: number): number {
  const x = flanks[at + FLANK.there] - flanks[at + FLANK.here];
  const y = flanks[at + FLANK.there + 1] - flanks[at + FLANK.here + 1];
  const z = flanks[at + FLANK.there + 2] - flanks[at + FLANK.here + 2];
  return Math.sqrt(x * x + y * y + z * z);
}

export class Strands {
  /** The flanks at corners, sector by sector, as rows of `FLANK`. */
  readonly ends: Growable<Float64Array>;
  private readonly partOfEnd = new Growable(new Uint32Array(16));
  private readonly cuts: KeyIndex;
  private readonly account: Account;
  private readonly parents = new Growable(new Uint32Array(16));
  private readonly parts = new Growable(new Float64Array(PART.width));
  private readonly looseSides = new KeyIndex();
  private readonly partOfLooseSide = new Growable(new Uint32Array(16));
  private readonly firstPartOfPage: number[] = [];

  /**
   * @param cuts The numbers of further vertices to take for corners, once for each strand.
   * @param endCount How many flanks are at the other corners.
   */
  constructor(cuts: Float64Array, endCount: number, account: Account) {
    const capacity = endCount + 2 * cuts.length;
    checkCount('uses of edges', capacity / 2);
    account(capacity * BYTES.end);
    this.ends = new Growable(new Float64Array(capacity * FLANK.width));
    this.cuts = KeyIndex.of(cuts);
    this.account = account;
  }

  add(flanks: Float64Array): void {
    const { classOf, count, isLoose } = partsOf(flanks, this.cuts);
    this.account(count * BYTES.part + countWhere(isLoose) * BYTES.looseSide);
    const first = this.addParts(count);
    for (let flank = 0, at = 0; at < flanks.length; flank++, at += FLANK.width) {
      const part = first + classOf[flank];
      this.measure(part, flanks, at);
      if (isLoose[flank]) this.tie(flanks[at + FLANK.side], part);
      if (!isEnd(flanks, at, this.cuts)) continue;
      this.parts.values[part * PART.width + PART.hasEnds] = 1;
      this.ends.append(flanks.subarray(at, at + FLANK.width));
      this.partOfEnd.push(part);
    }
  }

  /**
   * Call once, after the last page. A strand is then known by its first part.
   * @returns The number of the lowest vertex of each strand that meets no corner.
   */
  finish(): Float64Array {
    const parts = this.parts.view();
    const parents = this.parents.view();
    for (let part = 0; part < parents.length; part++) {
      const [to, from] = [findRoot(parents, part) * PART.width, part * PART.width];
      if (to === from) continue;
      parts[to + PART.segments] += parts[from + PART.segments];
      parts[to + PART.hasEnds] |= parts[from + PART.hasEnds];
      addSum(parts, to + PART.length, from + PART.length);
      this.lower(to, parts, from + PART.lowest);
    }
    const rings = parents.filter((root, part) => {
      return root === part && !parts[part * PART.width + PART.hasEnds];
    });
    return Float64Array.from(rings, (part) => parts[part * PART.width + PART.lowest + 3]);
  }

  get partCount(): number {
    return this.parents.length;
  }

  ofEnd(end: number): number {
    return findRoot(this.parents.values, this.partOfEnd.values[end]);
  }

  /** The strand of each flank of a page that was added before. */
  ofPage(page: number, flanks: Float64Array): Int32Array {
    const first = this.firstPartOfPage[page];
    const { classOf } = partsOf(flanks, this.cuts);
    return classOf.map((part) => findRoot(this.parents.values, first + part));
  }

  sizeOf(strand: number): { segments: number; length: number } {
    const { values } = this.parts;
    const row = strand * PART.width;
    return { segments: values[row + PART.segments], length: totalOf(values, row + PART.length) };
  }

  private addParts(count: number): number {
    const first = this.parents.length;
    const rows = new Float64Array(count * PART.width);
    for (let row = 0; row < rows.length; row += PART.width) rows[row + PART.lowest] = Infinity;
    this.parts.append(rows);
    this.parents.append(range(first, first + count));
    this.firstPartOfPage.push(first);
    return first;
  }

  /** A side is measured at the flank from which it runs. */
  private measure(part: number, flanks: Float64Array, at: number): void {
    const row = part * PART.width;
    this.lower(row, flanks, at + FLANK.here);
    if (!flanks[at + FLANK.leaves]) return;
    this.parts.values[row + PART.segments]++;
    addTerm(this.parts.values, row + PART.length, lengthOf(flanks, at));
  }

  /** Makes the vertex at `at` the lowest of a row, if it is lower. */
  private lower(row: number, vertices: Float64Array, at: number): void {
    const { values } = this.parts;
    if (compareRows(vertices, at, values, row + PART.lowest, VERTEX_WIDTH) >= 0) return;
    for (let k = 0; k < VERTEX_WIDTH; k++) values[row + PART.lowest + k] = vertices[at + k];
  }

  private tie(side: number, part: number): void {
    const known = this.looseSides.add(side);
    if (known === this.partOfLooseSide.length) this.partOfLooseSide.push(part);
    else unite(this.parents.values, part, this.partOfLooseSide.values[known]);
  }
}
