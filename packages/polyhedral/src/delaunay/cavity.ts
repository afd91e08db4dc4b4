// Bowyer and Watson's insertion. A new point removes the tetrahedra whose spheres hold it, and is
// joined to the walls of that cavity.
import { KeyIndex, NONE, withCapacity } from '@meshpipe/core/internal';
import { isInSphere, orientation } from './predicates.js';
import { INFINITY, firstCorner, secondCorner, thirdCorner, type Tetrahedra } from './tetrahedra.js';

/** A wall is its three vertices, counter-clockwise from inside, and the half-face behind it. */
export const WALL = 4;
/** The edges among this many vertices have a place each in a square table. Nearly all fit. */
const TABLE_SIDE = 64;
const MOST_TABLED_WALLS = 2 * TABLE_SIDE - 4;
const LAST_LABEL = 2 ** 30 - TABLE_SIDE;

export class Cavity {
  /** The tetrahedra that go. */
  members = new Int32Array(64);
  memberCount = 0;
  walls = new Int32Array(64 * WALL);
  wallCount = 0;
  /** The tetrahedron that `fill` made on each wall, whose corner 3 is the new point. */
  made = new Int32Array(64);
  private readonly mesh: Tetrahedra;
  /** Marks the members of this search. Its negative marks those that were tested and stay. */
  private search = 0;
  /** For each vertex, from INFINITY on: `firstLabel` plus its row in the table, if it has one. */
  private labels = new Int32Array(0);
  private firstLabel = 1;
  private readonly faceOnEdge = new Int32Array(TABLE_SIDE * TABLE_SIDE);

  constructor(mesh: Tetrahedra) {
    this.mesh = mesh;
  }

  /**
   * Finds the cavity of p and changes nothing. A face without a twin is a wall.
   * @param start A tetrahedron whose sphere holds p.
   */
  find(xyz: Float64Array, start: number, p: number): void {
    const { corners, twins, marks } = this.mesh;
    const search = ++this.search;
    let { members, walls } = this;
    let memberCount = 1;
    let wallEnd = 0;
    members[0] = start;
    marks[start] = search;
    for (let i = 0; i < memberCount; i++) {
      if (memberCount + 4 > members.length || wallEnd + 4 * WALL > walls.length) {
        this.members = members = withCapacity(members, memberCount + 4);
        this.walls = walls = withCapacity(walls, wallEnd + 4 * WALL);
      }
      const first = 4 * members[i];
      for (let face = first; face < first + 4; face++) {
        const twin = twins[face];
        const other = twin >> 2;
        const mark = twin === NONE ? -search : marks[other];
        if (mark === search) continue;
        if (mark !== -search) {
          const a = corners[4 * other];
          const b = corners[4 * other + 1];
          const c = corners[4 * other + 2];
          const d = corners[4 * other + 3];
          const isOuter = (a | b | c | d) < 0;
          if (isOuter ? this.isInOuterSphere(xyz, other, p) : isInSphere(xyz, a, b, c, d, p)) {
            marks[other] = search;
            members[memberCount++] = other;
            continue;
          }
          marks[other] = -search;
        }
        const a = corners[firstCorner(face)];
        const b = corners[secondCorner(face)];
        const c = corners[thirdCorner(face)];
        walls[wallEnd] = a;
        walls[wallEnd + 1] = b;
        walls[wallEnd + 2] = c;
        walls[wallEnd + 3] = twin;
        wallEnd += WALL;
      }
    }
    this.memberCount = memberCount;
    this.wallCount = wallEnd / WALL;
  }

  /** Replaces the cavity that was found last with a tetrahedron from each wall to p. */
  fill(p: number): void {
    const { mesh, members, memberCount, walls, wallCount } = this;
    mesh.reserve(wallCount);
    if (wallCount > this.made.length) this.made = withCapacity(this.made, wallCount);
    const { made } = this;
    const { corners, twins } = mesh;
    for (let i = wallCount; i < memberCount; i++) mesh.vacate(members[i]);
    for (let i = 0; i < wallCount; i++) {
      const tetrahedron = i < memberCount ? members[i] : mesh.occupy();
      const at = 4 * tetrahedron;
      const a = walls[WALL * i];
      const b = walls[WALL * i + 1];
      const c = walls[WALL * i + 2];
      const behind = walls[WALL * i + 3];
      corners[at] = a;
      corners[at + 1] = b;
      corners[at + 2] = c;
      corners[at + 3] = p;
      twins[at + 3] = behind;
      if (behind !== NONE) twins[behind] = at + 3;
      made[i] = tetrahedron;
    }
    if (wallCount <= MOST_TABLED_WALLS) this.linkByTable();
    else this.linkByHashing();
  }

  /** @param count Of the vertices that a cavity may touch. */
  reserveVertices(count: number): void {
    this.labels = withCapacity(this.labels, count - INFINITY);
  }

  /**
   * The sphere of an outer tetrahedron is the half-space beyond its hull face. In that face's plane
   * it is the face's circle, which is also where the sphere of the inner neighbour meets the plane.
   */
  private isInOuterSphere(xyz: Float64Array, tetrahedron: number, p: number): boolean {
    const { corners, twins } = this.mesh;
    let face = 4 * tetrahedron;
    while (corners[face] !== INFINITY) face++;
    const a = corners[firstCorner(face)];
    const b = corners[secondCorner(face)];
    const c = corners[thirdCorner(face)];
    const side = orientation(xyz, a, b, c, p);
    return side === 0 ? isInSphere(xyz, b, a, c, corners[twins[face]], p) : side > 0;
  }

  /**
   * The walls are a closed surface, so each edge runs once in each direction, and the new faces on
   * the two are twins. It overwrites the vertices of the walls with their rows.
   */
  private linkByTable(): void {
    const { walls, wallCount, made, labels, faceOnEdge } = this;
    const { twins } = this.mesh;
    if (this.firstLabel > LAST_LABEL) {
      labels.fill(0);
      this.firstLabel = 1;
    }
    const { firstLabel } = this;
    let nextLabel = firstLabel;
    for (let i = 0, at = 0; i < wallCount; i++, at += WALL) {
      const u = walls[at] - INFINITY;
      const v = walls[at + 1] - INFINITY;
      const w = walls[at + 2] - INFINITY;
      let a = labels[u];
      let b = labels[v];
      let c = labels[w];
      if (a < firstLabel) a = labels[u] = nextLabel++;
      if (b < firstLabel) b = labels[v] = nextLabel++;
      if (c < firstLabel) c = labels[w] = nextLabel++;
      walls[at] = a -= firstLabel;
      walls[at + 1] = b -= firstLabel;
      walls[at + 2] = c -= firstLabel;
      const face = 4 * made[i];
      faceOnEdge[TABLE_SIDE * b + c] = face;
      faceOnEdge[TABLE_SIDE * c + a] = face + 1;
      faceOnEdge[TABLE_SIDE * a + b] = face + 2;
    }
    this.firstLabel = nextLabel;
    for (let i = 0, at = 0; i < wallCount; i++, at += WALL) {
      const a = walls[at];
      const b = walls[at + 1];
      const c = walls[at + 2];
      const face = 4 * made[i];
      const acrossA = faceOnEdge[TABLE_SIDE * c + b];
      const acrossB = faceOnEdge[TABLE_SIDE * a + c];
      const acrossC = faceOnEdge[TABLE_SIDE * b + a];
      twins[face] = acrossA;
      twins[face + 1] = acrossB;
      twins[face + 2] = acrossC;
    }
  }

  private linkByHashing(): void {
    const { walls, wallCount, made } = this;
    const { twins } = this.mesh;
    const vertices = new KeyIndex(wallCount);
    const edges = new KeyIndex(2 * wallCount);
    const faceOnEdge = new Int32Array(2 * wallCount).fill(NONE);
    for (let i = 0; i < wallCount; i++) {
      for (let corner = 0; corner < 3; corner++) {
        const u = vertices.add(walls[WALL * i + ((corner + 1) % 3)] - INFINITY);
        const v = vertices.add(walls[WALL * i + ((corner + 2) % 3)] - INFINITY);
        const edge = edges.add(Math.min(u, v) * wallCount + Math.max(u, v));
        const face = 4 * made[i] + corner;
        if (faceOnEdge[edge] === NONE) faceOnEdge[edge] = face;
        else twins[(twins[face] = faceOnEdge[edge])] = face;
      }
    }
  }
}
