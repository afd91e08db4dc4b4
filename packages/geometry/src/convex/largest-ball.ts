// The largest ball in an intersection of half-spaces, as a linear program:
//
//     maximise r  subject to  normal · centre + r <= offset  for each plane.
//
// The dual simplex method solves it. A basis is the planes that touch the ball, one more than the
// dimensions. The plane that cuts deepest into the ball replaces one of them, until none cuts.

/** A plane is its unit normal, which points out, and its offset. In the plane, z is 0. */
export const PLANE_SIZE = 4;

/** Where the first planes stand. They close every problem, and bind none near the origin. */
const FAR = 8;
const LEAST_CUT = 1e-14;
const LEAST_PIVOT = 1e-11;

/** Solves problems whose half-spaces meet within the unit ball, if at all. It allocates once. */
export class LargestBall {
  /** x, y, z and the radius, of the last solution. */
  readonly ball = new Float64Array(4);
  /** Row k tells how the ball moves when plane k of the basis moves out. */
  private readonly inverse = new Float64Array(16);
  private readonly basis = new Int32Array(4);
  /** The entering plane as a sum of those of the basis. */
  private readonly weights = new Float64Array(4);
  private size = 0;

  /** @returns The radius. It is negative if the half-spaces have no point in common. */
  solve(planes: Float64Array, count: number, dimensions: 2 | 3): number {
    this.start(dimensions);
    // Ties can make the deepest cut cycle. The first cut cannot (Bland's rule), but is slower.
    const patience = 32 + count;
    for (let step = 0; step < 64 * patience; step++) {
      const plane = this.findCut(planes, count, step < patience);
      if (plane < 0) break;
      this.exchange(planes, plane);
    }
    return this.ball[3];
  }

  /** The basis is x + r, y + r, z + r and r - (x + y + z), each at most FAR. */
  private start(dimensions: number): void {
    const { inverse, basis, ball } = this;
    const size = (this.size = dimensions + 1);
    inverse.fill(0);
    for (let k = 0; k < size; k++) {
      for (let axis = 0; axis < dimensions; axis++) {
        inverse[4 * k + axis] = Number(axis === k) - 1 / size;
      }
      inverse[4 * k + 3] = 1 / size;
      basis[k] = -1 - k;
    }
    ball.fill(0);
    ball[3] = FAR;
  }

  private depthOf(planes: Float64Array, plane: number): number {
    const { ball } = this;
    const at = PLANE_SIZE * plane;
    const height = planes[at] * ball[0] + planes[at + 1] * ball[1] + planes[at + 2] * ball[2];
    return height + ball[3] - planes[at + 3];
  }

  private findCut(planes: Float64Array, count: number, wantsDeepest: boolean): number {
    let found = -1;
    let deepest = LEAST_CUT;
    for (let plane = 0; plane < count; plane++) {
      const depth = this.depthOf(planes, plane);
      if (depth <= deepest) continue;
      if (!wantsDeepest) return plane;
      found = plane;
      deepest = depth;
    }
    return found;
  }

  /** The weights sum to 1, so one of them is large enough to leave. */
  private findLeaving(): number {
    const { inverse, weights, basis } = this;
    let leaving = 0;
    let least = Infinity;
    for (let k = 0; k < this.size; k++) {
      if (weights[k] < LEAST_PIVOT) continue;
      const ratio = Math.max(0, inverse[4 * k + 3]) / weights[k];
      if (ratio > least || (ratio === least && basis[k] > basis[leaving])) continue;
      leaving = k;
      least = ratio;
    }
    return leaving;
  }

  private exchange(planes: Float64Array, plane: number): void {
    const { inverse, weights, ball, size } = this;
    const at = PLANE_SIZE * plane;
    for (let k = 0; k < size; k++) {
      weights[k] = inverse[4 * k + 3];
      for (let axis = 0; axis < 3; axis++) weights[k] += planes[at + axis] * inverse[4 * k + axis];
    }
    const leaving = this.findLeaving();
    const depth = this.depthOf(planes, plane);
    for (let i = 0; i < 4; i++) {
      const motion = inverse[4 * leaving + i] / weights[leaving];
      for (let k = 0; k < size; k++) inverse[4 * k + i] -= weights[k] * motion;
      inverse[4 * leaving + i] = motion;
      ball[i] -= depth * motion;
    }
    this.basis[leaving] = plane;
  }
}
