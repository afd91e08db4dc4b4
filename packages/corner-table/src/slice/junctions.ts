// The points at which the segments of one level meet. Segment s has ends 2s and 2s + 1.
import { NONE, range, type Attribute, type Mesh } from '@meshpipe/core/internal';
import { orient2d } from '@meshpipe/geometry/internal';

function compareRows(attributes: readonly Attribute[], a: number, b: number): number {
  for (const { values, size } of attributes) {
    for (let k = 0; k < size; k++) {
      const difference = values[a * size + k] - values[b * size + k];
      if (difference) return difference;
    }
  }
  return 0;
}

export class Junctions {
  /** The ends of the segments that have a length, in an order that geometry alone decides. */
  readonly ends: Uint32Array;
  /** Junction j has `ends[starts[j]]` up to `ends[starts[j + 1]]`. */
  readonly starts: Uint32Array;
  readonly junctionOf: Uint32Array;
  readonly count: number;
  private readonly points: Mesh['positions'];
  private readonly isTaken: Uint8Array;
  /** The ends at each junction that are not taken. */
  private readonly freeCounts: Uint32Array;

  constructor({ positions, vertexAttributes, cells: [lines] }: Mesh) {
    const byPoint = (a: number, b: number): number =>
      positions[3 * a] - positions[3 * b] || positions[3 * a + 1] - positions[3 * b + 1];
    const ofEnds = [...vertexAttributes, ...lines.cornerAttributes];
    const ends = range(0, lines.indices.length).filter((end) => byPoint(end, end ^ 1) !== 0);
    this.ends = ends.sort(
      (a, b) =>
        byPoint(a, b) ||
        (a & 1) - (b & 1) ||
        byPoint(a ^ 1, b ^ 1) ||
        compareRows(lines.cellAttributes, a >> 1, b >> 1) ||
        compareRows(ofEnds, a, b) ||
        compareRows(ofEnds, a ^ 1, b ^ 1),
    );
    this.points = positions;
    this.isTaken = new Uint8Array(lines.indices.length / 2);
    this.junctionOf = new Uint32Array(lines.indices.length);
    this.starts = new Uint32Array(ends.length + 1);
    this.freeCounts = new Uint32Array(ends.length);
    let junction = -1;
    for (let i = 0; i < ends.length; i++) {
      if (i === 0 || byPoint(ends[i - 1], ends[i]) !== 0) this.starts[++junction] = i;
      this.junctionOf[ends[i]] = junction;
      this.freeCounts[junction]++;
    }
    this.count = junction + 1;
    this.starts[this.count] = ends.length;
  }

  freeCount(junction: number): number {
    return this.freeCounts[junction];
  }

  take(end: number): void {
    this.isTaken[end >> 1] = 1;
    this.freeCounts[this.junctionOf[end]]--;
    this.freeCounts[this.junctionOf[end ^ 1]]--;
  }

  /** A free end to start from, or NONE. One that starts its segment comes first. */
  anyFree(junction: number): number {
    for (let at = this.starts[junction]; at < this.starts[junction + 1]; at++) {
      if (!this.isTaken[this.ends[at] >> 1]) return this.ends[at];
    }
    return NONE;
  }

  /**
   * The free end by which a path goes on, or NONE. It keeps its direction where it can, and then
   * turns towards the solid, so that solids that touch get a contour each.
   */
  after(arrival: number): number {
    const junction = this.junctionOf[arrival];
    let best = NONE;
    for (let at = this.starts[junction]; at < this.starts[junction + 1]; at++) {
      const end = this.ends[at];
      if (!this.isTaken[end >> 1] && (best === NONE || this.beats(end, best, arrival))) best = end;
    }
    return best;
  }

  private beats(end: number, other: number, arrival: number): boolean {
    if ((end & 1) !== (other & 1)) return (end & 1) !== (arrival & 1);
    // The solid is on the left of a path that arrives at the second end of a segment.
    const side = arrival & 1 ? 1 : -1;
    const [sector, otherSector] = [end, other].map((it) => this.sectorOf(it, arrival, side));
    if (sector !== otherSector) return sector < otherSector;
    return side * this.turn(arrival, end ^ 1, other ^ 1) < 0;
  }

  /** From the solid's side round: 0 turns to it, 1 goes straight on, 2 away, and 3 back. */
  private sectorOf(end: number, arrival: number, side: number): number {
    const turn = side * this.turn(arrival ^ 1, arrival, end ^ 1);
    if (turn !== 0) return turn > 0 ? 0 : 2;
    const { points } = this;
    const axis = points[3 * arrival] === points[3 * (arrival ^ 1)] ? 1 : 0;
    const isAhead = (it: number): boolean => points[3 * it + axis] > points[3 * arrival + axis];
    return isAhead(end ^ 1) === isAhead(arrival ^ 1) ? 3 : 1;
  }

  private turn(a: number, b: number, c: number): number {
    const { points: p } = this;
    return orient2d(p[3 * a], p[3 * a + 1], p[3 * b], p[3 * b + 1], p[3 * c], p[3 * c + 1]);
  }
}
