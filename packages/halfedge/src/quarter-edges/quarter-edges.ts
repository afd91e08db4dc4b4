import { NONE, withCapacity, type Point, type Positions } from '@meshpipe/core/internal';
import {
  FACE,
  NO_QUARTER,
  VERTEX,
  reverse,
  rotate,
  rotateBack,
  type Loops,
  type Quarter,
} from './loops.js';

/** The key of the inner parts. The package does not export it, so they are no part of the API. */
export const PARTS = Symbol('parts');

interface Parts {
  readonly loops: Loops;
  positions: Positions;
  /** The holes are the faces from `firstHole` up to `holeEnd`. No edit makes or removes one. */
  readonly firstHole: number;
  readonly holeEnd: number;
}

/**
 * A closed, oriented manifold and its dual in one list of edges (Liu, Tang and Joneja). A border is
 * capped by a face that is flagged as a hole. Edits leave the numbers of removed elements unused.
 *
 * An edge is given as a quarter. Lists run counter-clockwise, and those of faces include holes.
 */
export class QuarterEdges {
  readonly [PARTS]: Parts;
  private readonly loops: Loops;

  /** See `createQuarterEdges`. */
  constructor(parts: Parts) {
    this[PARTS] = parts;
    this.loops = parts.loops;
  }

  /** x, y, z of each vertex slot, to read and write. An edit may replace the array. */
  get positions(): Positions {
    return this[PARTS].positions;
  }

  /** Without the positions. */
  get byteLength(): number {
    return this.loops.byteLength;
  }

  /** Those that have edges. */
  vertices(): number[] {
    return this.elements(VERTEX);
  }

  faces(): number[] {
    return this.elements(FACE);
  }

  edges(): Quarter[] {
    const firsts = Array.from(
      { length: this.loops.quarterSlots / 4 },
      (_, e) => (4 * e) as Quarter,
    );
    return firsts.filter((q) => this.loops.has(q));
  }

  isHole(face: number): boolean {
    return face >= this[PARTS].firstHole && face < this[PARTS].holeEnd;
  }

  /** The next quarter counter-clockwise about the origin. */
  next(q: Quarter): Quarter {
    return this.loops.next(q);
  }

  previous(q: Quarter): Quarter {
    return this.loops.previous(q);
  }

  /** The same edge a quarter turn on: from the right of `q` to its left. */
  rotate(q: Quarter): Quarter {
    return rotate(q);
  }

  /** The vertex at which an even quarter starts, or the face of an odd one. */
  origin(q: Quarter): number {
    return this.loops.origin(q);
  }

  /** The quarter from one vertex to another, or NO_QUARTER. */
  findEdge(from: number, to: number): Quarter {
    return this.edgesOfVertex(from).find((q) => this.origin(reverse(q)) === to) ?? NO_QUARTER;
  }

  /** Each leaves the vertex. */
  edgesOfVertex(vertex: number): Quarter[] {
    return this.loops.loop(this.loops.entry(VERTEX, vertex));
  }

  verticesOfVertex(vertex: number): number[] {
    return this.edgesOfVertex(vertex).map((q) => this.origin(reverse(q)));
  }

  /** The one to the left of each of its edges. */
  facesOfVertex(vertex: number): number[] {
    return this.edgesOfVertex(vertex).map((q) => this.origin(rotateBack(q)));
  }

  /** Its start and its end. */
  verticesOfEdge(q: Quarter): [number, number] {
    return [this.origin(q), this.origin(reverse(q))];
  }

  /** The others that leave its start, and those that leave its end, each from this one on. */
  edgesOfEdge(q: Quarter): [Quarter[], Quarter[]] {
    return [this.loops.loop(q).slice(1), this.loops.loop(reverse(q)).slice(1)];
  }

  /** To its left and to its right. */
  facesOfEdge(q: Quarter): [number, number] {
    return [this.origin(rotateBack(q)), this.origin(rotate(q))];
  }

  /** Each has the face to its left. */
  edgesOfFace(face: number): Quarter[] {
    return this.loops.loop(this.loops.entry(FACE, face)).map(rotate);
  }

  verticesOfFace(face: number): number[] {
    return this.edgesOfFace(face).map((q) => this.origin(q));
  }

  /** The one beyond each of its edges. */
  facesBesideFace(face: number): number[] {
    return this.edgesOfFace(face).map((q) => this.origin(rotate(q)));
  }

  /** The faces that share a vertex with it, each where it is first met. */
  facesTouchingFace(face: number): number[] {
    const spokes = this.edgesOfFace(face).flatMap((q) => this.loops.loop(q).slice(1));
    return [...new Set(spokes.map((q) => this.origin(rotateBack(q))))];
  }

  private elements(kind: number): number[] {
    const all = Array.from({ length: this.loops.elementSlots[kind] }, (_, element) => element);
    return all.filter((element) => this.loops.entry(kind, element) !== NONE);
  }
}

export function placeVertex(mesh: QuarterEdges, vertex: number, point: Readonly<Point>): void {
  mesh[PARTS].positions = withCapacity(mesh.positions, 3 * vertex + 3);
  mesh.positions.set(point, 3 * vertex);
}
