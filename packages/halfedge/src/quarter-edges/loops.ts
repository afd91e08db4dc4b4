import { NONE, withCapacity } from '@meshpipe/core/internal';

/**
 * Edge e has the quarters 4e to 4e + 3. An even one runs along the edge and starts at a vertex. An
 * odd one runs across it and starts at a face.
 */
export type Quarter = number & { readonly brand: 'Quarter' };

export const NO_QUARTER = NONE as Quarter;

/** A quarter turn counter-clockwise: from the right of `q` to its left. */
export const rotate = (q: Quarter): Quarter => ((q & ~3) | ((q + 1) & 3)) as Quarter;
export const rotateBack = (q: Quarter): Quarter => ((q & ~3) | ((q + 3) & 3)) as Quarter;
export const reverse = (q: Quarter): Quarter => (q ^ 2) as Quarter;

/**
 * What each quarter stores beside its `next`. `minimal`: nothing, so `origin` goes round the loop.
 * `indexed`: its origin. `full`: also its `previous`, which otherwise is derived.
 */
export type QuarterLevel = 'minimal' | 'indexed' | 'full';

/** The two kinds of element, which are also the parities of their quarters. */
export const VERTEX = 0;
export const FACE = 1;

/** The `next` of the quarters of a removed edge. */
const REMOVED = 2 ** 31 - 1;

/**
 * Vertices and faces as loops of quarters. Nothing here tells the two apart but the parity, so each
 * edit is its own dual's code too. The steps check nothing.
 */
export class Loops {
  /**
   * Counter-clockwise about the origin. The last of a loop holds the complement of its element,
   * whose entry is the first. So a loop names its element at no cost.
   */
  private nexts: Int32Array;
  private origins: Int32Array | undefined;
  private previouses: Int32Array | undefined;
  /** For vertices and for faces: a quarter of the loop, or NO_QUARTER. */
  private readonly entries: Int32Array[];
  readonly elementSlots: number[];
  quarterSlots: number;

  /** Takes over `nexts`. Each loop must then be claimed. */
  constructor(nexts: Int32Array, vertexCount: number, faceCount: number, level: QuarterLevel) {
    this.nexts = nexts;
    this.quarterSlots = nexts.length;
    this.elementSlots = [vertexCount, faceCount];
    this.entries = this.elementSlots.map((count) => new Int32Array(count).fill(NO_QUARTER));
    if (level !== 'minimal') this.origins = new Int32Array(nexts.length);
    if (level === 'full') this.previouses = new Int32Array(nexts.length);
    for (let q = 0 as Quarter; q < nexts.length; q++) this.link(q, nexts[q]);
  }

  get byteLength(): number {
    const arrays = [this.nexts, this.origins, this.previouses, ...this.entries];
    return arrays.reduce((sum, array) => sum + (array?.byteLength ?? 0), 0);
  }

  has(q: Quarter): boolean {
    return q < this.quarterSlots && (this.nexts[q] ?? REMOVED) !== REMOVED;
  }

  entry(kind: number, element: number): Quarter {
    const entry = element < this.elementSlots[kind] ? this.entries[kind][element] : undefined;
    return (entry ?? NO_QUARTER) as Quarter;
  }

  next(q: Quarter): Quarter {
    const link = this.nexts[q];
    return (link < 0 ? this.entries[q & 1][~link] : link) as Quarter;
  }

  previous(q: Quarter): Quarter {
    return this.previouses ? (this.previouses[q] as Quarter) : rotate(this.next(rotate(q)));
  }

  origin(q: Quarter): number {
    if (this.origins) return this.origins[q];
    let link = this.nexts[q];
    while (link >= 0 && link !== REMOVED) link = this.nexts[link];
    return ~link;
  }

  /** The loop of `first`, from it on. Empty if there is no such quarter. */
  loop(first: Quarter): Quarter[] {
    if (!this.has(first)) return [];
    const quarters = [first];
    for (let q = this.next(first); q !== first; q = this.next(q)) quarters.push(q);
    return quarters;
  }

  /** Makes the loop of `first`, which is no other element's, that of `element`. */
  claim(first: Quarter, element: number): void {
    this.release(first & 1, element);
    this.nexts[this.previous(first)] = ~element;
    this.entries[first & 1][element] = first;
    if (!this.origins) return;
    for (let q: number = first; q >= 0; q = this.nexts[q]) this.origins[q] = element;
  }

  /**
   * Parts the loop of `a` and `b` by a new edge: a vertex split, or for odd quarters a face split.
   * The quarters after `a`, up to `b`, go to a new element.
   * @returns The new edge's quarter from the old element to the new one.
   */
  split(a: Quarter, b: Quarter): Quarter {
    const kind = a & 1;
    const [element, right, left] = [a, rotateBack(a), rotateBack(b)].map((q) => this.origin(q));
    const q = this.addEdge(kind);
    this.splice(a, b);
    this.splice(a, q);
    this.splice(b, reverse(q));
    this.claim(q, element);
    this.claim(reverse(q), this.addElement(kind));
    this.claim(rotate(q), right);
    this.claim(rotateBack(q), left);
    return q;
  }

  /** The inverse of `split`: removes the edge, and the element at the far end of `q`. */
  join(q: Quarter): void {
    const [element, right, left] = [q, rotate(q), rotateBack(q)].map((one) => this.origin(one));
    const a = this.previous(q);
    const b = this.previous(reverse(q));
    this.release(q & 1, this.origin(reverse(q)));
    this.splice(a, q);
    this.splice(b, reverse(q));
    this.splice(a, b);
    this.claim(a, element);
    this.claim(rotateBack(a), right);
    this.claim(rotateBack(b), left);
    this.nexts.fill(REMOVED, q & ~3, (q & ~3) + 4);
  }

  /** Leaves the element without a loop, and its loop without a name. */
  private release(kind: number, element: number): void {
    const entry = this.entry(kind, element);
    if (entry === NO_QUARTER) return;
    this.nexts[this.previous(entry)] = entry;
    this.entries[kind][element] = NO_QUARTER;
  }

  /**
   * Joins the loops of two quarters, or parts their one loop, and does the same to the loops on
   * their left (Guibas and Stolfi). It is its own inverse.
   */
  private splice(a: Quarter, b: Quarter): void {
    const leftOfA = rotate(this.next(a));
    const leftOfB = rotate(this.next(b));
    this.swapLinks(a, b);
    this.swapLinks(leftOfA, leftOfB);
  }

  private swapLinks(a: Quarter, b: Quarter): void {
    const link = this.nexts[a];
    this.link(a, this.nexts[b]);
    this.link(b, link);
  }

  private link(q: Quarter, link: number): void {
    this.nexts[q] = link;
    if (this.previouses) this.previouses[this.next(q)] = q;
  }

  private addElement(kind: number): number {
    const element = this.elementSlots[kind]++;
    this.entries[kind] = withCapacity(this.entries[kind], element + 1);
    this.entries[kind][element] = NO_QUARTER;
    return element;
  }

  /** @returns A quarter of this kind. It and its reverse are each a loop by themselves. */
  private addEdge(kind: number): Quarter {
    const q = (this.quarterSlots + kind) as Quarter;
    this.quarterSlots += 4;
    this.nexts = withCapacity(this.nexts, this.quarterSlots);
    this.origins &&= withCapacity(this.origins, this.quarterSlots);
    this.previouses &&= withCapacity(this.previouses, this.quarterSlots);
    this.link(q, q);
    this.link(reverse(q), reverse(q));
    this.link(rotate(q), rotateBack(q));
    this.link(rotateBack(q), rotate(q));
    return q;
  }
}
