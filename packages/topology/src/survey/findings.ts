import type { Point, Positions } from '@meshpipe/core/internal';
import type { Standing } from './standing.js';

/** From the mildest to the worst. */
export const FAULT_KINDS = [
  'unusedVertex',
  'wire',
  'boundaryEdge',
  'clashingEdge',
  'clashingFace',
  'collapsedFace',
  'repeatedFace',
  'nonManifoldVertex',
  'nonManifoldEdge',
  'nonManifoldFace',
] as const;

export type FaultKind = (typeof FAULT_KINDS)[number];

export interface Fault {
  readonly kind: FaultKind;
  /** The mean of its vertices. */
  readonly at: Point;
  /** Their places in the input, from 0, ascending. */
  readonly vertices: readonly number[];
}

export const NO_COUNTS = {
  vertices: 0,
  edges: 0,
  faces: 0,
  innerRings: 0,
  solids: 0,
  boundaryFaces: 0,
  lonePoints: 0,
  singularVertices: 0,
  /** Faces that only their numbers set apart from a neighbour round an edge. */
  radialTies: 0,
  // Of the surface alone, where a vertex counts once for each fan.
  surfaceVertices: 0,
  fans: 0,
  surfaceEdges: 0,
  surfaceFaces: 0,
  regularVertices: 0,
  /** The fans at singular vertices, and the faces on non-manifold edges. */
  singularFans: 0,
  wings: 0,
  /** Six times the volume that the surface encloses. */
  volume: 0,
  /** The Euler characteristic that repeated faces add. */
  repeatedEuler: 0,
  ...(Object.fromEntries(FAULT_KINDS.map((kind) => [kind, 0])) as Record<FaultKind, number>),
};

export type Counts = typeof NO_COUNTS;

function compareFaults({ vertices: a }: Fault, { vertices: b }: Fault): number {
  const at = a.findIndex((vertex, k) => vertex !== b[k]);
  return at < 0 || at >= b.length ? a.length - b.length : a[at] - b[at];
}

/** Of each kind, worst first, the `most` with the least vertices. */
export function firstFaults(faults: readonly Fault[], most: number): Fault[] {
  return FAULT_KINDS.toReversed().flatMap((kind) =>
    faults
      .filter((fault) => fault.kind === kind)
      .sort(compareFaults)
      .slice(0, most),
  );
}

/** The counts of one piece, and its first few faults of each kind. */
export class Findings {
  readonly counts: Counts = { ...NO_COUNTS };
  /** The worst fault at each vertex: 1 plus its place in FAULT_KINDS, or 0. */
  readonly marks: Uint8Array;
  greatestValence = 0;
  private readonly positions: Positions;
  private readonly numbers: Float64Array;
  private readonly most: number;
  private readonly listed: Fault[][] = FAULT_KINDS.map(() => []);
  /** For each kind: a fault whose least vertex is above this cannot be among the first. */
  private readonly bounds: Float64Array;
  private readonly single = new Uint32Array(1);

  constructor(positions: Positions, { numbers }: Standing, most: number) {
    this.positions = positions;
    this.numbers = numbers;
    this.most = most;
    this.marks = new Uint8Array(numbers.length);
    this.bounds = new Float64Array(FAULT_KINDS.length).fill(most > 0 ? Infinity : -1);
  }

  /** Counts a fault of `vertices[start]` up to `vertices[end]`. */
  note(kind: FaultKind, vertices: Uint32Array, start: number, end: number): void {
    const rank = FAULT_KINDS.indexOf(kind);
    this.counts[kind]++;
    let least = Infinity;
    for (let at = start; at < end; at++) {
      least = Math.min(least, this.numbers[vertices[at]]);
      if (this.marks[vertices[at]] <= rank) this.marks[vertices[at]] = rank + 1;
    }
    if (least <= this.bounds[rank]) this.list(rank, vertices.subarray(start, end));
  }

  noteVertex(kind: FaultKind, vertex: number): void {
    this.single[0] = vertex;
    this.note(kind, this.single, 0, 1);
  }

  faults(): Fault[] {
    return firstFaults(this.listed.flat(), this.most);
  }

  private list(rank: number, corners: Uint32Array): void {
    const { numbers, positions, listed, most } = this;
    const own = [...new Set(corners)].sort((a, b) => numbers[a] - numbers[b]);
    const mean = (axis: number): number =>
      own.reduce((sum, vertex) => sum + positions[3 * vertex + axis], 0) / own.length;
    const vertices = own.map((vertex) => numbers[vertex]);
    listed[rank].push({ kind: FAULT_KINDS[rank], at: [mean(0), mean(1), mean(2)], vertices });
    if (listed[rank].length < 2 * most) return;
    listed[rank] = firstFaults(listed[rank], most);
    this.bounds[rank] = listed[rank][most - 1].vertices[0];
  }
}
