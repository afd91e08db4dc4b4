// Delaunay refinement of a box, or of a chunk of one (Shewchuk). A poor tetrahedron gets a vertex at
// its circumcentre, unless that encroaches on the box. Each step is an exact Delaunay insertion, and
// one whose cavity reaches the border of the chunk waits. So the whole mesh is Delaunay throughout.
import {
  NONE,
  indicesWhere,
  withCapacity,
  type Mesh,
  type Vertices,
} from '@meshpipe/core/internal';
import { Cavity, WALL } from '../delaunay/cavity.js';
import { isInSphere } from '../delaunay/predicates.js';
import { tetrahedronBlock } from '../delaunay/tetrahedra-of-points.js';
import { Tetrahedra } from '../delaunay/tetrahedra.js';
import { sidesOf } from './box.js';
import { BareFaces } from './encroachment.js';
import { isPoor, type Goal } from './goal.js';
import { GrowingVertices } from './growing-vertices.js';
import { Shape, squaredDistance } from './shape.js';

// The states of a tetrahedron.
const UNJUDGED = 0;
/** Its turn comes in this generation. */
const DUE = 1;
/** It is good, or it cannot be mended. */
const DONE = 2;
/** It needs cells of another chunk. */
const WAITING = 3;

/** Mending only the shapes that are worse than this ends by itself. */
const SAFE_RADIUS_EDGE = 2;

/** In tetrahedra. The usual cavity has 20. */
const HUGE_CAVITY = 256;

export class Refiner {
  private readonly goal: Goal;
  private readonly vertices: GrowingVertices;
  private readonly mesh: Tetrahedra;
  private readonly cavity: Cavity;
  private readonly bareFaces: BareFaces;
  private readonly shape = new Shape();
  private readonly center = new Float64Array(3);
  private states: Uint8Array;

  /** The tetrahedra are Delaunay. It takes their arrays over. */
  constructor(vertices: Vertices, corners: Int32Array, twins: Int32Array, goal: Goal) {
    this.goal = goal;
    this.vertices = new GrowingVertices(vertices, goal.box);
    this.mesh = new Tetrahedra(corners, twins, corners.length / 4);
    this.cavity = new Cavity(this.mesh);
    this.bareFaces = new BareFaces(this.mesh, goal.box);
    this.states = new Uint8Array(this.mesh.end);
  }

  /**
   * Goes generation by generation, so the mesh is even if it stops at `most` tetrahedra.
   * @returns False if it stopped so.
   */
  run(most: number): boolean {
    for (;;) {
      const due = indicesWhere(this.states.subarray(0, this.mesh.end), UNJUDGED);
      if (due.length === 0) return true;
      if (this.mesh.end >= most) return false;
      for (let i = 0; i < due.length; i++) this.states[due[i]] = DUE;
      this.mendAll(due, most);
    }
  }

  /** The vertices of the tetrahedra that wait for cells of another chunk, flagged. */
  waitingVertices(): Uint8Array {
    const { mesh, states } = this;
    const flags = new Uint8Array(this.vertices.count);
    for (let corner = 0; corner < 4 * mesh.end; corner++) {
      if (states[corner >> 2] === WAITING && !mesh.isVacant(corner >> 2))
        flags[mesh.corners[corner]] = 1;
    }
    return flags;
  }

  /** The vertices that it began with keep their indices. It ends the refiner's use. */
  finish(): Mesh {
    return { ...this.vertices.finish(), cells: [tetrahedronBlock(this.mesh.compact().corners)] };
  }

  private mendAll(due: Uint32Array, most: number): void {
    for (let i = 0; i < due.length; i++) {
      const tetrahedron = due[i];
      if (this.states[tetrahedron] !== DUE) continue;
      let state = UNJUDGED;
      if (this.mesh.isVacant(tetrahedron)) state = DONE;
      else if (this.mesh.end < most) state = this.mend(tetrahedron);
      this.states[tetrahedron] = state;
    }
  }

  /** @returns The next state of the tetrahedron, or of the one that took its place. */
  private mend(tetrahedron: number): number {
    const { goal, shape, center, vertices, cavity, bareFaces } = this;
    const { corners } = this.mesh;
    const { xyz, count: p } = vertices;
    const at = 4 * tetrahedron;
    shape.measure(xyz, corners[at], corners[at + 1], corners[at + 2], corners[at + 3]);
    if (!isPoor(goal, shape) || !Number.isFinite(shape.radius)) return DONE;
    center[0] = xyz[3 * corners[at]] + shape.x;
    center[1] = xyz[3 * corners[at] + 1] + shape.y;
    center[2] = xyz[3 * corners[at] + 2] + shape.z;
    // A centre outside the box moves onto it, which keeps it in the sphere and makes it encroach.
    vertices.propose(center);

    // The candidate gives way to what it encroaches on: a triangle or a segment, and then a segment.
    let start = tetrahedron;
    let dimension = 3;
    for (;;) {
      if (!this.holdsCandidate(start)) return DONE;
      cavity.find(xyz, start, p);
      if (!bareFaces.inspect(xyz, cavity, p)) return this.wait();
      const { segment, triangle } = bareFaces;
      const next = segment.owner !== NONE ? 1 : triangle.owner !== NONE ? 2 : 3;
      if (next >= dimension) break;
      dimension = next;
      start = (next === 1 ? segment : triangle).owner;
      vertices.propose((next === 1 ? segment : triangle).center);
    }
    if (this.isCrowded()) return DONE;
    this.insertCandidate();
    return UNJUDGED;
  }

  /** The members of a huge cavity wait with it, or each would search it again. */
  private wait(): number {
    const { members, memberCount } = this.cavity;
    if (memberCount <= HUGE_CAVITY) return WAITING;
    for (let i = 0; i < memberCount; i++) this.states[members[i]] = WAITING;
    return WAITING;
  }

  /** Rounding can put the centre of a nearly flat tetrahedron outside its sphere. */
  private holdsCandidate(tetrahedron: number): boolean {
    const { corners } = this.mesh;
    const { xyz, count: p } = this.vertices;
    const at = 4 * tetrahedron;
    return isInSphere(xyz, corners[at], corners[at + 1], corners[at + 2], corners[at + 3], p);
  }

  /**
   * Whether the candidate is too near a vertex. Mending a shape that is within the safe ratio may
   * make no edge shorter than the one that it cures. Only so many points then fit in the box.
   */
  private isCrowded(): boolean {
    const { goal, shape } = this;
    const { walls, wallCount } = this.cavity;
    const { xyz, count: p, leastGap } = this.vertices;
    const isGuarded =
      shape.radius <= SAFE_RADIUS_EDGE * shape.shortestEdge && shape.volume <= goal.maxVolume;
    const gap = Math.max(leastGap, isGuarded ? shape.shortestEdge : 0);
    for (let at = 0; at < WALL * wallCount; at += WALL) {
      for (let i = at; i < at + 3; i++)
        if (squaredDistance(xyz, walls[i], p) < gap * gap) return true;
    }
    return false;
  }

  private insertCandidate(): void {
    const { mesh, cavity, vertices } = this;
    const p = vertices.count;
    vertices.accept(mesh.corners, cavity.members, cavity.memberCount);
    cavity.reserveVertices(vertices.count);
    cavity.fill(p);
    this.states = withCapacity(this.states, mesh.end);
    for (let i = 0; i < cavity.wallCount; i++) this.states[cavity.made[i]] = UNJUDGED;
    const sides = sidesOf(this.goal.box, vertices.xyz, p);
    if (sides !== 0) this.removeFlat(sides);
  }

  /** A point on the box makes a flat tetrahedron with each triangle there that it replaces. */
  private removeFlat(sides: number): void {
    const { mesh, cavity } = this;
    for (let i = 0; i < cavity.wallCount; i++) {
      const tetrahedron = cavity.made[i];
      let common = sides;
      for (let corner = 4 * tetrahedron; corner < 4 * tetrahedron + 3; corner++) {
        common &= sidesOf(this.goal.box, this.vertices.xyz, mesh.corners[corner]);
      }
      if (common !== 0) mesh.remove(tetrahedron);
    }
  }
}
