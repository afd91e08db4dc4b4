import { NONE, withCapacity } from '@meshpipe/core/internal';

/**
 * The wings of each edge, in consecutive slots. Edge e has slots 2e and 2e + 1 for up to two, and
 * NONE in those it does not need. The wings of a crowded edge lie after all of these, and its own
 * two slots hold minus their start and their count.
 */
export class WingLists {
  /** Twice the tip, plus 1 if the face runs from the edge's second end to its first. */
  private wings: Int32Array;
  /** Which side of which input triangle each wing is, if that is kept. */
  private sides: Int32Array | undefined;
  private slotCount: number;

  /** Every slot that `counts` asks for must then be set. */
  constructor(counts: Uint32Array, keepsSides: boolean) {
    const crowded = counts.reduce((sum, count) => (count > 2 ? sum + count : sum), 0);
    this.slotCount = 2 * counts.length;
    this.wings = new Int32Array(this.slotCount + crowded).fill(NONE);
    this.sides = keepsSides ? new Int32Array(this.wings.length) : undefined;
    for (let edge = 0; edge < counts.length; edge++) this.makeRoom(edge, counts[edge]);
  }

  get byteLength(): number {
    return this.wings.byteLength + (this.sides?.byteLength ?? 0);
  }

  start(edge: number): number {
    return this.isCrowded(edge) ? -this.wings[2 * edge] : 2 * edge;
  }

  count(edge: number): number {
    const { wings } = this;
    if (this.isCrowded(edge)) return wings[2 * edge + 1];
    return Number(wings[2 * edge] !== NONE) + Number(wings[2 * edge + 1] !== NONE);
  }

  tip(slot: number): number {
    return this.wings[slot] >> 1;
  }

  isReversed(slot: number): boolean {
    return (this.wings[slot] & 1) === 1;
  }

  side(slot: number): number {
    return this.sides ? this.sides[slot] : NONE;
  }

  /** The first slot of the edge with this tip, or NONE. */
  find(edge: number, tip: number): number {
    const start = this.start(edge);
    const end = start + this.count(edge);
    for (let slot = start; slot < end; slot++) if (this.tip(slot) === tip) return slot;
    return NONE;
  }

  set(slot: number, tip: number, isReversed: boolean, side: number): void {
    this.wings[slot] = 2 * tip + Number(isReversed);
    if (this.sides) this.sides[slot] = side;
  }

  remove(edge: number, slot: number): void {
    const last = this.start(edge) + this.count(edge) - 1;
    this.copy(last, slot, false);
    if (this.isCrowded(edge)) this.wings[2 * edge + 1]--;
    else this.wings[last] = NONE;
  }

  /** @param isTurned Whether the two edges list their ends in opposite orders. */
  append(from: number, to: number, isTurned: boolean): void {
    const kept = this.count(to);
    const added = this.count(from);
    this.makeRoom(to, kept + added);
    const source = this.start(from);
    const target = this.start(to) + kept;
    for (let k = 0; k < added; k++) this.copy(source + k, target + k, isTurned);
  }

  private isCrowded(edge: number): boolean {
    return this.wings[2 * edge] < NONE;
  }

  private copy(from: number, to: number, isTurned: boolean): void {
    this.set(to, this.tip(from), this.isReversed(from) !== isTurned, this.side(from));
  }

  private makeRoom(edge: number, count: number): void {
    if (count <= 2 && !this.isCrowded(edge)) return;
    const start = this.slotCount;
    this.slotCount += count;
    this.wings = withCapacity(this.wings, this.slotCount);
    this.sides &&= withCapacity(this.sides, this.slotCount);
    for (let k = this.count(edge) - 1; k >= 0; k--) {
      this.copy(this.start(edge) + k, start + k, false);
    }
    this.wings[2 * edge] = -start;
    this.wings[2 * edge + 1] = count;
  }
}
