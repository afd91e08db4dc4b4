//          o-----o---o            The faces that a new segment crosses leave a cavity on each
//         /    left   \           side of it. Each vertex of a cavity sees the segment, so every
//        a ----------> b          convex corner is an ear (Toussaint and Avis). Cutting the ears
//         \   right   /           in random order, and putting them back in reverse with flips, is
//          o---o-----o            Chew's method: on a convex cavity it takes linear time.
import { Growable, NONE, hash32, withCapacity } from '@meshpipe/core/internal';
import {
  NO_HALFEDGE,
  faceOf,
  firstHalfedge,
  next,
  previous,
  type Halfedge,
} from '@meshpipe/directed-edge';
import { flipFrom } from '../triangulation/flip-to-delaunay.js';
import { NO_SEGMENT, type Triangulation } from '../triangulation/triangulation.js';

/** A cavity's walls are rows of these fields, counter-clockwise. */
const FROM = 0;
const TO = 1;
/** The halfedge on the wall's other side. */
const BEYOND = 2;
const SEGMENT = 3;
/** Where an edge reaches into the cavity, the wall on its other side, until either has a face. */
const PARTNER = 4;
const BEFORE = 5;
const AFTER = 6;
/** 1 while the wall is among `ears`, where a second entry would favour it. */
const LISTED = 7;
const WALL = 8;

/** The id of a diagonal whose ear has not been put back, so that no flip reaches into it. */
const HELD = -2;

/** While walls are listed, stands for a wall in `twins`. It is its own inverse. */
const asTwin = (wall: number): number => -2 - wall;

/** Replaces the faces that a segment crosses. Its arrays serve one cavity after another. */
export class Cavity {
  /** The halfedges round the crossed faces, in the order in which a walk from a to b meets them. */
  readonly left = new Growable(new Int32Array(64));
  readonly right = new Growable(new Int32Array(64));
  /** The halfedges of the crossed faces, three each. */
  private readonly slots = new Growable(new Int32Array(64));
  private readonly ears = new Growable(new Int32Array(64));
  private readonly doubtful = new Growable(new Int32Array(64));
  private readonly mesh: Triangulation;
  private walls = new Int32Array(64 * WALL);
  private usedSlots = 0;
  private draws = 0;

  constructor(mesh: Triangulation) {
    this.mesh = mesh;
  }

  clear(): void {
    this.left.length = this.right.length = this.slots.length = this.usedSlots = 0;
  }

  addFace(h: Halfedge): void {
    const first = firstHalfedge(faceOf(h));
    for (let corner = 0; corner < 3; corner++) this.slots.push(first + corner);
  }

  /** Makes the segment an edge with this id, and the triangulation constrained Delaunay again. */
  fill(id: number): void {
    const { mesh, left, right } = this;
    const middle = WALL * right.length;
    const end = middle + WALL * left.length;
    this.walls = withCapacity(this.walls, end);
    for (let i = 0; i < right.length; i++) this.listWall(WALL * i, right.values[i] as Halfedge);
    for (let i = 0; i < left.length; i++) {
      this.listWall(end - WALL * (i + 1), left.values[i] as Halfedge);
    }
    this.detach(end);
    const base = this.cutEars(0, middle);
    const otherBase = this.cutEars(middle, end);
    mesh.link(base, otherBase);
    mesh.setSegment(base, id);
    for (let slot = this.usedSlots - 1; slot > 0; slot -= 3) {
      const diagonal = this.slots.values[slot] as Halfedge;
      if (diagonal === base || diagonal === otherBase) continue;
      mesh.setSegment(diagonal, NO_SEGMENT);
      flipFrom(mesh, diagonal, this.doubtful);
    }
  }

  private listWall(wall: number, h: Halfedge): void {
    const { mesh, walls } = this;
    walls[wall + FROM] = mesh.origin(h);
    walls[wall + TO] = mesh.target(h);
    walls[wall + BEYOND] = mesh.twin(h);
    walls[wall + SEGMENT] = mesh.segments[h];
    walls[wall + BEFORE] = wall - WALL;
    walls[wall + AFTER] = wall + WALL;
    mesh.twins[h] = asTwin(wall);
  }

  /** Ends every reference to the crossed faces, whose slots are about to be used again. */
  private detach(end: number): void {
    const { mesh, walls, slots } = this;
    for (let wall = 0; wall < end; wall += WALL) {
      const beyond = walls[wall + BEYOND];
      const isInside = beyond !== NO_HALFEDGE && mesh.twins[beyond] < NO_HALFEDGE;
      walls[wall + PARTNER] = isInside ? asTwin(mesh.twins[beyond]) : NONE;
    }
    for (let i = 0; i < slots.length; i++) {
      const vertex = mesh.origins[slots.values[i]];
      if (mesh.outgoing[vertex] === slots.values[i]) mesh.outgoing[vertex] = NO_HALFEDGE;
    }
  }

  /**
   * Fills one side, and returns its halfedge along the segment. An ear is named by its first wall.
   */
  private cutEars(start: number, end: number): Halfedge {
    const { mesh, walls, ears } = this;
    for (let wall = start; wall < end; wall += WALL) this.listEar(wall);
    while (ears.length > 0) {
      const drawn = hash32(this.draws++) % ears.length;
      const wall = ears.values[drawn];
      ears.values[drawn] = ears.values[--ears.length];
      walls[wall + LISTED] = 0;
      const after = walls[wall + AFTER];
      if (after === end) continue;
      const to = walls[after + TO];
      if (mesh.sideOf(walls[wall + FROM], walls[wall + TO], mesh.x(to), mesh.y(to)) <= 0) continue;
      this.cutEar(wall, after, end);
      this.listEar(wall);
      if (wall !== start) this.listEar(walls[wall + BEFORE]);
    }
    return walls[start + BEYOND] as Halfedge;
  }

  private listEar(wall: number): void {
    if (this.walls[wall + LISTED] === 0) this.ears.push(wall);
    this.walls[wall + LISTED] = 1;
  }

  /** Makes a face of two walls. The first becomes its third side, and the second is used up. */
  private cutEar(wall: number, after: number, end: number): void {
    const { mesh, walls } = this;
    const h = this.slots.values[this.usedSlots] as Halfedge;
    this.usedSlots += 3;
    this.attach(h, wall);
    this.attach(next(h), after);
    mesh.origins[previous(h)] = walls[wall + TO] = walls[after + TO];
    mesh.segments[previous(h)] = walls[wall + SEGMENT] = HELD;
    walls[wall + BEYOND] = previous(h);
    walls[wall + PARTNER] = NONE;
    walls[wall + AFTER] = walls[after + AFTER];
    if (walls[wall + AFTER] !== end) walls[walls[wall + AFTER] + BEFORE] = wall;
    walls[after + AFTER] = end;
  }

  private attach(h: Halfedge, wall: number): void {
    const { mesh, walls } = this;
    const vertex = walls[wall + FROM];
    const beyond = walls[wall + BEYOND] as Halfedge;
    const partner = walls[wall + PARTNER];
    mesh.origins[h] = vertex;
    mesh.segments[h] = walls[wall + SEGMENT];
    if (mesh.outgoing[vertex] === NO_HALFEDGE || beyond === NO_HALFEDGE) mesh.outgoing[vertex] = h;
    if (partner === NONE) return mesh.link(h, beyond);
    walls[partner + BEYOND] = h;
    walls[partner + PARTNER] = NONE;
  }
}
