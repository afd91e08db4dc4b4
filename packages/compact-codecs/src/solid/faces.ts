// Volume files mark boundaries and interfaces with triangles that are faces of their tetrahedra. So
// each face gets a flag, which is nearly certain on the border and beside the triangles so far.
import { NONE } from '@meshpipe/core/internal';
import { cornerOf } from '../cells/tetra/halffaces.js';
import { codeSymbol, type Coder } from '../entropy/coder.js';
import type { Solid } from './solid.js';

/** Of two twins, the first stands for both. */
export const isFirstTwin = (twins: Int32Array, face: number): boolean =>
  twins[face] === NONE || twins[face] > face;

/** A triangle lies on a face in one of six ways: three turns, and then three turned over. */
export const cornerOfWay = (way: number, k: number): number => (way < 3 ? way + k : way - k) % 3;

/** The way in which the triangle that starts at `start` lies on a halfface, or NONE. */
export function wayOnto(
  cells: Uint32Array,
  face: number,
  triangles: Uint32Array,
  start: number,
): number {
  for (let way = 0; way < 6; way++) {
    let k = 0;
    while (k < 3 && triangles[start + k] === cells[cornerOf(face, cornerOfWay(way, k))]) k++;
    if (k === 3) return way;
  }
  return NONE;
}

/** The directed edges of the triangles so far. A collision only costs bits. */
class EdgeSet {
  private readonly flags: Uint8Array;
  private readonly shift: number;

  constructor(capacity: number) {
    this.shift = Math.max(Math.clz32(capacity) - 5, 4);
    this.flags = new Uint8Array(1 << (32 - this.shift));
  }

  add(from: number, to: number): void {
    this.flags[this.slot(from, to)] = 1;
  }

  /** One bit for each direction. */
  between(u: number, v: number): number {
    return this.flags[this.slot(u, v)] + 2 * this.flags[this.slot(v, u)];
  }

  private slot(from: number, to: number): number {
    return (Math.imul(from, 0x9e3779b1) + Math.imul(to, 0x85ebca6b)) >>> this.shift;
  }
}

/** What a face's three edges have. */
const EDGE_STATES = 64;

/**
 * Codes the first triangles, while they are faces in rising order. The decoder fills them.
 * @returns How many corners those have.
 */
export function codeFaces(
  coder: Coder,
  { indices, twins, vertexCount }: Solid,
  triangles: Uint32Array,
): number {
  const edges = new EdgeSet(triangles.length);
  const isUsed = new Uint8Array(vertexCount);
  const isTriangle = new Int32Array(8 * EDGE_STATES);
  const isTurnedOver = new Int32Array(8 * EDGE_STATES);
  const turns = new Int32Array(4 * 2);
  let done = 0;
  for (let face = 0; face < indices.length && done < triangles.length; face++) {
    if (!isFirstTwin(twins, face)) continue;
    const a = indices[cornerOf(face, 0)];
    const b = indices[cornerOf(face, 1)];
    const c = indices[cornerOf(face, 2)];
    const used = isUsed[a] + isUsed[b] + isUsed[c];
    const state =
      used < 2 ? 0 : edges.between(a, b) + 4 * edges.between(b, c) + 16 * edges.between(c, a);
    const context = 8 * state + 2 * used + +(twins[face] === NONE);
    let way = coder.isDecoder ? NONE : wayOnto(indices, face, triangles, done);
    if (coder.bit(isTriangle, context, +(way !== NONE)) === 0) continue;
    const over = coder.bit(isTurnedOver, context, +(way > 2));
    way = 3 * over + (codeSymbol(coder, turns, over, way % 3, 2) % 3);
    for (let k = 0; k < 3; k++) {
      const vertex = indices[cornerOf(face, cornerOfWay(way, k))];
      edges.add(vertex, indices[cornerOf(face, cornerOfWay(way, k + 1))]);
      isUsed[(triangles[done++] = vertex)] = 1;
    }
  }
  return done;
}
