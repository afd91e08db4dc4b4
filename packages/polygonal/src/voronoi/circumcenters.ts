//         c
//        / \        The circumcentre o of a face is on the bisector of each of its halfedges, at a
//       / o \       signed height above the midpoint. That height is the face's part of the dual
//      /  |  \      edge, and is negative when the angle at c is obtuse.
//     a ------ b
//         h
// Every figure here depends on coordinates alone, and not on the order of a face's corners.
import { NO_HALFEDGE, faceOf, type Halfedge } from '@meshpipe/directed-edge';
import type { Triangulation } from '@meshpipe/refinement/internal/kernels';

/** Shares of an edge's length: what counts as 0 for any edge, and what never does. */
const LEAST_SLACK = 1e-10;
const MOST_SLACK = 1e-4;
/** 16 to 32 units in the last place of a coordinate. */
const ROUNDING = 2 ** -48;

function heightOver(mesh: Triangulation, h: Halfedge): number {
  const a = mesh.origin(h);
  const b = mesh.target(h);
  const x = mesh.x(mesh.apex(h));
  const y = mesh.y(mesh.apex(h));
  const dot = (mesh.x(a) - x) * (mesh.x(b) - x) + (mesh.y(a) - y) * (mesh.y(b) - y);
  return dot / (2 * mesh.sideOf(a, b, x, y));
}

function slackOf(mesh: Triangulation, h: Halfedge): number {
  const a = mesh.origin(h);
  const b = mesh.target(h);
  const size = Math.abs(mesh.x(a) + mesh.x(b)) + Math.abs(mesh.y(a) + mesh.y(b));
  return Math.min(MOST_SLACK, LEAST_SLACK + (ROUNDING * size) / Math.sqrt(mesh.squaredLength(h)));
}

export class Circumcenters {
  /** For each halfedge, in lengths of its edge: half the cotangent of the angle that faces it. */
  readonly heights: Float64Array;
  /** In the same unit, how much rounding may have made of nothing. */
  readonly slacks: Float64Array;
  /** x and y for each face. */
  readonly xy: Float64Array;
  readonly longest: Int32Array;
  private readonly mesh: Triangulation;

  constructor(mesh: Triangulation) {
    this.mesh = mesh;
    this.heights = new Float64Array(3 * mesh.faceSlots);
    this.slacks = new Float64Array(3 * mesh.faceSlots);
    this.xy = new Float64Array(2 * mesh.faceSlots);
    this.longest = new Int32Array(mesh.faceSlots);
    for (let face = 0; face < mesh.faceSlots; face++) this.measure(face);
  }

  /** Whether the angle that faces `h` is obtuse, which puts the centre beyond it. */
  isBeyond(h: Halfedge): boolean {
    return this.heights[h] < -this.slacks[h];
  }

  /** Whether the angle that faces `h` is right, which puts the centre on it. */
  isOn(h: Halfedge): boolean {
    return Math.abs(this.heights[h]) <= this.slacks[h];
  }

  /** In lengths of the edge. */
  dualLength(h: Halfedge): number {
    const twin = this.mesh.twin(h);
    return this.heights[h] + (twin === NO_HALFEDGE ? 0 : this.heights[twin]);
  }

  /** Whether the two faces of an edge have one centre. */
  areCocircular(h: Halfedge): boolean {
    return Math.abs(this.dualLength(h)) <= this.slacks[h];
  }

  /** A sliver's heights are mostly rounding, so the exact test has the last word. */
  needsFlip(h: Halfedge): boolean {
    return this.dualLength(h) < -this.slacks[h] && this.mesh.needsFlip(h);
  }

  /** How far the centre of a face is to the left of any halfedge, in lengths of that. */
  heightAbove(face: number, h: Halfedge): number {
    const { mesh, xy } = this;
    if (faceOf(h) === face) return this.heights[h];
    const side = mesh.sideOf(mesh.origin(h), mesh.target(h), xy[2 * face], xy[2 * face + 1]);
    return side / mesh.squaredLength(h);
  }

  private measure(face: number): void {
    const { mesh, heights, xy } = this;
    for (let h = (3 * face) as Halfedge; h < 3 * face + 3; h++) {
      heights[h] = heightOver(mesh, h);
      this.slacks[h] = slackOf(mesh, h);
    }
    const base = mesh.longestEdge(face);
    const a = mesh.origin(base);
    const b = mesh.target(base);
    this.longest[face] = base;
    xy[2 * face] = (mesh.x(a) + mesh.x(b)) / 2 - heights[base] * (mesh.y(b) - mesh.y(a));
    xy[2 * face + 1] = (mesh.y(a) + mesh.y(b)) / 2 + heights[base] * (mesh.x(b) - mesh.x(a));
  }
}
