import { NONE } from '@meshpipe/core/internal';
import { cornerOf, turnOver } from './halffaces.js';
import { findFaceTwins } from './twins.js';

/** An encoder's record of the tetrahedra that it has coded, and of how it turned each. */
export class Arrangement {
  /** For each coded corner or halfface, that of the input. */
  readonly corners: Uint32Array;
  /** 1 for each coded cell whose corners are an odd permutation of the input's. */
  readonly flips: Uint8Array;
  /** Of the input's halffaces. */
  readonly twins: Int32Array;
  count = 0;
  private readonly indices: Uint32Array;
  private readonly isCoded: Uint8Array;
  private readonly numbers: Int32Array;
  private numbered = 0;

  constructor(indices: Uint32Array, vertexCount: number) {
    this.indices = indices;
    this.corners = new Uint32Array(indices.length);
    this.flips = new Uint8Array(indices.length / 4);
    this.isCoded = new Uint8Array(indices.length / 4);
    this.numbers = new Int32Array(vertexCount).fill(NONE);
    this.twins = findFaceTwins(indices, vertexCount);
  }

  /** Whether the cell of one of the input's corners is coded. */
  has(corner: number): boolean {
    return this.isCoded[corner >> 2] === 1;
  }

  /** The input's vertex at a coded corner. */
  vertexAt(corner: number): number {
    return this.indices[this.corners[corner]];
  }

  /** The vertex at a coded corner, numbered in the order in which they are asked for. */
  numberAt(corner: number): number {
    const vertex = this.vertexAt(corner);
    if (this.numbers[vertex] === NONE) this.numbers[vertex] = this.numbered++;
    return this.numbers[vertex];
  }

  /** Adds a cell by itself, with one of the input's halffaces as its base. */
  start(base: number): void {
    this.push(base ^ 3, base ^ 2, base ^ 1, base);
  }

  /** Adds the cell beyond a coded halfface, if there is one that is not coded. */
  cross(gate: number): boolean {
    const base = this.twins[this.corners[gate]];
    if (base === NONE || this.has(base)) return false;
    const a = this.find(base, this.vertexAt(cornerOf(gate, 0)));
    const b = this.find(base, this.vertexAt(cornerOf(gate, 1)));
    this.push(a, b, a ^ b ^ base, base);
    return true;
  }

  /** What a `CellEncoder` returns. */
  finish(): Uint32Array {
    return turnOver(this.corners, this.flips);
  }

  private find(base: number, vertex: number): number {
    const { indices } = this;
    return base ^ (indices[base ^ 1] === vertex ? 1 : indices[base ^ 2] === vertex ? 2 : 3);
  }

  private push(a: number, b: number, c: number, x: number): void {
    const { corners } = this;
    const cell = this.count++;
    corners[4 * cell] = a;
    corners[4 * cell + 1] = b;
    corners[4 * cell + 2] = c;
    corners[4 * cell + 3] = x;
    this.isCoded[x >> 2] = 1;
    // The sign of a permutation is that of the product of its differences.
    this.flips[cell] = ((b - a) ^ (c - a) ^ (x - a) ^ (c - b) ^ (x - b) ^ (x - c)) >>> 31;
  }
}
