// The tables that store their vertices, and keep the mesh's order.
import { NONE } from '@meshpipe/core/internal';
import type { Faces } from './faces.js';
import { cornersAround } from './fans.js';
import { nextOf, previousOf, unswingCorner, type CornerTable } from './table.js';

/** The C table, and a corner in each further fan of the few pinched vertices. */
interface Fans {
  readonly first: Int32Array;
  readonly others: Map<number, number[]>;
}

function markFan(table: CornerTable, start: number, isSeen: Uint8Array): void {
  for (let at = start; at !== NONE && !isSeen[at]; at = table.swing(at)) isSeen[at] = 1;
  let at = unswingCorner(table, start);
  for (; at !== NONE && !isSeen[at]; at = unswingCorner(table, at)) isSeen[at] = 1;
}

function findFans(table: IndexedTable): Fans {
  const { vertices } = table;
  const first = new Int32Array(table.vertexCount).fill(NONE);
  const others = new Map<number, number[]>();
  const isSeen = new Uint8Array(vertices.length);
  for (let corner = 0; corner < vertices.length; corner++) {
    if (isSeen[corner]) continue;
    markFan(table, corner, isSeen);
    const vertex = vertices[corner];
    if (first[vertex] === NONE) first[vertex] = corner;
    else if (others.has(vertex)) others.get(vertex)?.push(corner);
    else others.set(vertex, [corner]);
  }
  return { first, others };
}

abstract class IndexedTable implements CornerTable {
  readonly vertexCount: number;
  readonly faceCount: number;
  readonly faceLimit: number;
  readonly cornersPerFace: 3 | 4;
  /** The V table: the vertex of each corner. */
  readonly vertices: Uint32Array;
  private knownFans: Fans | undefined;

  constructor({ indices, sides, vertexCount }: Faces) {
    this.vertexCount = vertexCount;
    this.faceCount = this.faceLimit = indices.length / sides;
    this.cornersPerFace = sides;
    this.vertices = indices.slice();
  }

  abstract swing(corner: number): number;

  get byteLength(): number {
    return 2 * this.vertices.byteLength + (this.knownFans?.first.byteLength ?? 0);
  }

  hasFace(face: number): boolean {
    return face >= 0 && face < this.faceCount;
  }

  vertex(corner: number): number {
    return this.vertices[corner];
  }

  face(corner: number): number {
    return (corner / this.cornersPerFace) | 0;
  }

  next(corner: number): number {
    return nextOf(corner, this.cornersPerFace);
  }

  previous(corner: number): number {
    return previousOf(corner, this.cornersPerFace);
  }

  firstCorner(face: number): number {
    return face * this.cornersPerFace;
  }

  cornerOf(vertex: number): number {
    return this.fans().first[vertex];
  }

  fanCornersOf(vertex: number): number[] {
    const { first, others } = this.fans();
    return first[vertex] === NONE ? [] : [first[vertex], ...(others.get(vertex) ?? [])];
  }

  /** Call before `corner` leaves its vertex. `heir` is in the same fan, and stays. */
  protected bequeath(corner: number, heir: number): void {
    const { first, others } = this.fans();
    const vertex = this.vertices[corner];
    if (first[vertex] === corner) first[vertex] = heir;
    const further = others.get(vertex);
    if (further?.includes(corner)) further[further.indexOf(corner)] = heir;
  }

  private fans(): Fans {
    return (this.knownFans ??= findFans(this));
  }
}

/** Quads as V and S: 8 references each. */
export class QuadTable extends IndexedTable {
  private readonly swings: Int32Array;

  constructor(faces: Faces) {
    super(faces);
    this.swings = faces.twins.map((_, corner) => faces.twins[previousOf(corner, 4)]);
  }

  swing(corner: number): number {
    return this.swings[corner];
  }
}

/** Triangles as V and O: 6 references each. The one table that can be edited. */
export class TriangleTable extends IndexedTable {
  /** The O table: the tip of the triangle beyond each corner's far edge, or -1. */
  readonly opposites: Int32Array;

  constructor(faces: Faces) {
    super(faces);
    this.opposites = faces.twins.map((_, corner) => {
      const twin = faces.twins[nextOf(corner, 3)];
      return twin === NONE ? NONE : previousOf(twin, 3);
    });
  }

  swing(corner: number): number {
    const left = this.opposites[nextOf(corner, 3)];
    return left === NONE ? NONE : nextOf(left, 3);
  }

  /**
   * Replaces the corner's far edge by the other diagonal of its two triangles.
   * @returns False, with nothing changed, at a border or if that diagonal is an edge already.
   */
  flip(corner: number): boolean {
    const { vertices, opposites } = this;
    const far = opposites[corner];
    if (far === NONE || this.areJoined(vertices[corner], vertices[far])) return false;
    const [nearNext, nearPrevious] = [this.next(corner), this.previous(corner)];
    const [farNext, farPrevious] = [this.next(far), this.previous(far)];
    const [nearLeft, farLeft] = [opposites[nearNext], opposites[farNext]];
    this.bequeath(nearPrevious, farNext);
    this.bequeath(farPrevious, nearNext);
    vertices[nearPrevious] = vertices[far];
    vertices[farPrevious] = vertices[corner];
    this.oppose(corner, farLeft);
    this.oppose(far, nearLeft);
    this.oppose(nearNext, farNext);
    return true;
  }

  private areJoined(a: number, b: number): boolean {
    const touches = (corner: number): boolean =>
      this.vertex(this.next(corner)) === b || this.vertex(this.previous(corner)) === b;
    return a === b || cornersAround(this, a).some(touches);
  }

  private oppose(corner: number, other: number): void {
    this.opposites[corner] = other;
    if (other !== NONE) this.opposites[other] = corner;
  }
}
