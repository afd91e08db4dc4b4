// The order of the faces about an edge, decided by exact predicates.
import { withCapacity, type Positions } from '@meshpipe/core/internal';
import { orient2d, orient3d } from '@meshpipe/geometry/internal';

/** Where a wing lies, turning from the reference wing. Odd sectors are open half spaces. */
const ALONG = 0;
const AHEAD = 1;
const OPPOSITE = 2;
const BEHIND = 3;

/**
 * Sorts the wings of one edge at a time. A wing is a face, given by its apex: a corner off the
 * edge. It allocates only when an edge has more wings than any before.
 *
 * The order turns about from→to by the right-hand rule, and starts with the wings that lie along
 * the one of least rank that has an area. Wings at the same angle follow their ranks, and a wing
 * without area has the angle of the first. So, given the edge in its canonical direction and ranks
 * that hold for the whole mesh, the order is the same in any chunk.
 *
 * The side of a wing that is wound from→to faces the next wing's side that is wound to→from.
 */
export class RadialOrder {
  count = 0;
  /** After `sort`, the wings in order, each by the number that `add` gave it. */
  order = new Uint32Array(8);
  /** After `sort`, how many wings only their rank sets apart from the one before. */
  ties = 0;

  private apexes = new Uint32Array(8);
  private ranks = new Float64Array(8);
  private sectors = new Uint8Array(8);
  private positions: Positions = new Float64Array(0);
  private from = 0;
  private to = 0;

  begin(positions: Positions, from: number, to: number): void {
    this.positions = positions;
    this.from = from;
    this.to = to;
    this.count = 0;
  }

  /**
   * @param rank Any number that differs from wing to wing.
   * @returns The wing's number: 0 for the first since `begin`, and so on.
   */
  add(apex: number, rank: number): number {
    const wing = this.count++;
    if (wing === this.apexes.length) this.grow();
    this.apexes[wing] = apex;
    this.ranks[wing] = rank;
    this.order[wing] = wing;
    return wing;
  }

  /** @returns `order`, which is valid up to `count`. */
  sort(): Uint32Array {
    this.findSectors();
    // Heapsort, since the built-in sort would need a view and a closure.
    const { order, count } = this;
    for (let root = (count >> 1) - 1; root >= 0; root--) this.siftDown(root, count);
    for (let end = count - 1; end > 0; end--) {
      const last = order[end];
      order[end] = order[0];
      order[0] = last;
      this.siftDown(0, end);
    }
    this.ties = this.countTies();
    return order;
  }

  private grow(): void {
    this.order = withCapacity(this.order, this.count);
    this.apexes = withCapacity(this.apexes, this.count);
    this.ranks = withCapacity(this.ranks, this.count);
    this.sectors = withCapacity(this.sectors, this.count);
  }

  private findSectors(): void {
    const { apexes, ranks, sectors, count } = this;
    let reference = -1;
    for (let wing = 0; wing < count; wing++) {
      const isEarlier = reference < 0 || ranks[wing] < ranks[reference];
      if (isEarlier && this.revealingAxis(apexes[wing]) >= 0) reference = wing;
    }
    for (let wing = 0; wing < count; wing++) {
      const isAlong = reference < 0 || wing === reference;
      sectors[wing] = isAlong ? ALONG : this.sectorOf(apexes[wing], apexes[reference]);
    }
  }

  private sectorOf(apex: number, reference: number): number {
    const turn = this.turn(reference, apex);
    if (turn !== 0) return turn > 0 ? AHEAD : BEHIND;
    const axis = this.revealingAxis(reference);
    return this.side(apex, axis) * this.side(reference, axis) < 0 ? OPPOSITE : ALONG;
  }

  /** Positive when apex b is less than half a turn ahead of apex a. */
  private turn(a: number, b: number): number {
    const { positions: p, from, to } = this;
    // prettier-ignore
    return -orient3d(
      p[3 * from], p[3 * from + 1], p[3 * from + 2],
      p[3 * to], p[3 * to + 1], p[3 * to + 2],
      p[3 * a], p[3 * a + 1], p[3 * a + 2],
      p[3 * b], p[3 * b + 1], p[3 * b + 2],
    );
  }

  /** On which side of the edge the apex lies, seen along an axis: 1, -1 or 0. */
  private side(apex: number, axis: number): number {
    const { positions: p, from, to } = this;
    const x = (axis + 1) % 3;
    const y = (axis + 2) % 3;
    // prettier-ignore
    return Math.sign(orient2d(
      p[3 * from + x], p[3 * from + y],
      p[3 * to + x], p[3 * to + y],
      p[3 * apex + x], p[3 * apex + y],
    ));
  }

  /** An axis along which the wing shows an area, or -1 if it has none. */
  private revealingAxis(apex: number): number {
    for (let axis = 0; axis < 3; axis++) if (this.side(apex, axis) !== 0) return axis;
    return -1;
  }

  private compareAngles(a: number, b: number): number {
    const { sectors, apexes } = this;
    if (sectors[a] !== sectors[b]) return sectors[a] - sectors[b];
    return sectors[a] % 2 === 1 ? this.turn(apexes[b], apexes[a]) : 0;
  }

  private precedes(a: number, b: number): boolean {
    return (this.compareAngles(a, b) || this.ranks[a] - this.ranks[b] || a - b) < 0;
  }

  private siftDown(root: number, end: number): void {
    const { order } = this;
    const wing = order[root];
    for (let child = 2 * root + 1; child < end; child = 2 * root + 1) {
      if (child + 1 < end && this.precedes(order[child], order[child + 1])) child++;
      if (!this.precedes(wing, order[child])) break;
      order[root] = order[child];
      root = child;
    }
    order[root] = wing;
  }

  private countTies(): number {
    const { order, count } = this;
    let ties = 0;
    for (let k = 1; k < count; k++) if (this.compareAngles(order[k - 1], order[k]) === 0) ties++;
    return ties;
  }
}
