import { NONE, type Positions } from '@meshpipe/core/internal';
import { BoxSearch, buildBvh } from '@meshpipe/geometry/internal';
import { Gluer } from './glue.js';
import { matchEdges, type Joint, type Segment } from './match.js';
import type { Rings } from './rings.js';

/** Boxes are a little wider than they must be, against rounding. */
const MARGIN = 0.501;

/** Boxes that meet if their segments are within `reach` of each other. */
export function boxesOf(
  points: Positions,
  segments: readonly Segment[],
  reach: number,
): Float64Array {
  const boxes = new Float64Array(6 * segments.length);
  segments.forEach(([from, to], i) => {
    for (let axis = 0; axis < 3; axis++) {
      const [p, q] = [points[3 * from + axis], points[3 * to + axis]];
      boxes[6 * i + axis] = Math.min(p, q) - MARGIN * reach;
      boxes[6 * i + 3 + axis] = Math.max(p, q) + MARGIN * reach;
    }
  });
  return boxes;
}

export interface Pair {
  readonly first: number;
  readonly second: number;
  readonly cost: number;
}

/** The pairs of segments that match, by their places in the list, the best first. */
export function findPairs(points: Positions, segments: readonly Segment[], reach: number): Pair[] {
  const boxes = boxesOf(points, segments, reach);
  const search = new BoxSearch(buildBvh(boxes), boxes);
  // A vertex is a better partner than an edge, however near that is.
  const costOf = ({ gap, host }: Joint): number => gap + (host === undefined ? 0 : reach);
  const pairs: Pair[] = [];
  for (let first = 0; first < segments.length; first++) {
    const near = search.find(boxes, first);
    for (let i = 0; i < near.length; i++) {
      const second = near.values[i];
      if (second <= first) continue;
      const joints = matchEdges(points, segments[first], segments[second], reach);
      if (joints) pairs.push({ first, second, cost: costOf(joints[0]) + costOf(joints[1]) });
    }
  }
  return pairs.sort((a, b) => a.cost - b.cost);
}

export interface GapLimits {
  /** 1 for each corner of the input whose edge is not to be glued. */
  readonly done?: Uint8Array;
  /** 1 for each vertex that must stay as it is. */
  readonly held?: Uint8Array;
  /** Whether two edges may be glued by these joints. */
  readonly allows?: (joints: readonly Joint[]) => boolean;
}

/** Glues matching border edges, the nearest first, and zips each gap on from there. */
export class GapCloser {
  readonly gluer: Gluer;
  private readonly rings: Rings;
  private readonly limits: GapLimits;

  constructor(rings: Rings, limits: GapLimits) {
    this.rings = rings;
    this.limits = limits;
    this.gluer = new Gluer(rings);
  }

  /** Until no two edges can be glued, so that a second run finds nothing. */
  closeAll(reach: number): void {
    while (this.closeMatching(reach)) {
      while (this.closeMatching(reach));
      this.gluer.forgetAnchors();
    }
  }

  /** Glues two edges, and those that follow on either side. Returns whether the two matched. */
  zipFrom(first: number, second: number, reach: number): boolean {
    const { rings } = this;
    const tips = this.tryGlue(first, second, reach);
    if (!tips) return false;
    for (let tip = tips.pop(); tip !== undefined; tip = tips.pop()) {
      const edges = rings.cornersAt(tip).flatMap((corner) => [corner, rings.previous(corner)]);
      const free = edges.filter((corner) => this.isFree(corner));
      if (free.length === 2) tips.push(...(this.tryGlue(free[0], free[1], reach) ?? []));
    }
    return true;
  }

  /** Tries each pair once. Returns whether any was glued. */
  private closeMatching(reach: number): boolean {
    const { faces, added } = this.rings;
    const corners = [...faces.borders, ...added.map((_, i) => faces.origins.length + i)];
    const edges = corners.filter((corner) => this.isFree(corner));
    const segments = edges.map((corner) => this.segmentOf(corner));
    let glued = false;
    for (const { first, second } of findPairs(faces.positions, segments, reach)) {
      if (this.zipFrom(edges[first], edges[second], reach)) glued = true;
    }
    return glued;
  }

  private segmentOf(corner: number): Segment {
    return [this.rings.origin(corner), this.rings.target(corner)];
  }

  private isFree(corner: number): boolean {
    const { rings, limits } = this;
    if (rings.origin(corner) === NONE || limits.done?.[rings.ancestorOf(corner)]) return false;
    const [from, to] = this.segmentOf(corner);
    return !limits.held?.[from] && !limits.held?.[to] && rings.countFacesAt(from, to) === 1;
  }

  private tryGlue(first: number, second: number, reach: number): number[] | undefined {
    if (!this.isFree(first) || !this.isFree(second)) return undefined;
    const { positions } = this.rings.faces;
    const joints = matchEdges(positions, this.segmentOf(first), this.segmentOf(second), reach);
    if (!joints || this.limits.allows?.(joints) === false) return undefined;
    // One joint may make room for the other, and which is first must not depend on the numbering.
    const { gluer } = this;
    return gluer.glue(first, second, joints) ?? gluer.glue(first, second, [joints[1], joints[0]]);
  }
}
