// The kernel of a cell is the points that see all of it: those behind the plane of every face.
// The cell is moved to the origin and scaled to a diagonal of 1, so one tolerance fits any size.
import { withCapacity, type Positions } from '@meshpipe/core/internal';
import { ConvexPolyhedron } from './convex-polyhedron.js';
import { LargestBall, PLANE_SIZE } from './largest-ball.js';

const TOLERANCE = 1e-12;
/** How far float64 rounding may have moved a vertex, for the size of its coordinates. */
const ROUNDING = 2 ** -49;
const UNIT_BOX = [-0.5, -0.5, -0.5, 0.5, 0.5, 0.5];

/**
 * Measures one cell after another, and allocates only when one is larger than all before it.
 * A cell may be inside out. One with no area or volume is neither convex nor star-shaped.
 *
 * @example
 * kernel.setPolyhedron(positions, indices, loopStarts, offsets[cell], offsets[cell + 1]);
 * if (kernel.isStarShaped()) starShaped++;
 */
export class CellKernel {
  /** Of the ball that `largestBall` found last. */
  readonly center = new Float64Array(3);
  private dimensions: 2 | 3 = 3;
  private readonly origin = new Float64Array(3);
  private scale = 1;
  private rounding = 0;
  /** The scaled point at each corner. */
  private points = new Float64Array(384);
  private cornerCount = 0;
  private planes = new Float64Array(64 * PLANE_SIZE);
  /** How far a vertex may be in front of each plane: a small face has an unsure normal. */
  private slacks = new Float64Array(64);
  private planeCount = 0;
  /** Of the scaled cell: its area or volume, times the dimensions. */
  private content = 0;
  private readonly middle = new Float64Array(3);
  private readonly normal = new Float64Array(3);
  private readonly program = new LargestBall();
  private readonly solid = new ConvexPolyhedron();

  /** The cell of corners `start` up to `end`. A flag in `loopStarts` begins a further face. */
  setPolyhedron(
    positions: Positions,
    indices: Uint32Array,
    loopStarts: Uint8Array | undefined,
    start: number,
    end: number,
  ): void {
    this.load(positions, indices, start, end, 3);
    for (let first = 0, last = 1; last <= this.cornerCount; last++) {
      if (last < this.cornerCount && !loopStarts?.[start + last]) continue;
      this.addFace(first, last);
      first = last;
    }
    this.turnOutward();
  }

  /** The ring of corners `start` up to `end`, by x and y. */
  setPolygon(positions: Positions, indices: Uint32Array, start: number, end: number): void {
    this.load(positions, indices, start, end, 2);
    const { points, normal, cornerCount } = this;
    for (let corner = 0; corner < cornerCount; corner++) {
      const from = 3 * corner;
      const to = 3 * ((corner + 1) % cornerCount);
      normal[0] = points[to + 1] - points[from + 1];
      normal[1] = points[from] - points[to];
      normal[2] = 0;
      this.addPlane(points, from, 1);
    }
    this.turnOutward();
  }

  /** Flat edges are allowed. */
  isConvex(): boolean {
    for (let plane = 0; plane < this.planeCount; plane++) {
      if (this.greatestHeight(plane, 0, this.cornerCount) > this.slacks[plane]) return false;
    }
    return this.planeCount > 0;
  }

  /** Whether the kernel has an interior. */
  isStarShaped(): boolean {
    return this.largestBall() > 0;
  }

  /** The radius of the largest ball in the kernel, or 0 if there is none. It sets `center`. */
  largestBall(): number {
    if (this.planeCount === 0) return 0;
    const { program, origin, scale } = this;
    const radius = program.solve(this.planes, this.planeCount, this.dimensions);
    for (let axis = 0; axis < 3; axis++) {
      this.center[axis] = origin[axis] + scale * program.ball[axis];
    }
    return radius > TOLERANCE + this.rounding ? scale * radius : 0;
  }

  /** The volume of the kernel, or a polygon's area. The time is quadratic in the faces at worst. */
  size(): number {
    const { solid, planes, dimensions } = this;
    const unit = this.scale ** dimensions;
    if (this.planeCount === 0) return 0;
    if (this.isConvex()) return (unit * this.content) / dimensions;
    // A polygon's planes are upright, and cut a prism of height 1.
    solid.setBox(UNIT_BOX);
    for (let at = 0; at < PLANE_SIZE * this.planeCount && !solid.isEmpty; at += PLANE_SIZE) {
      solid.clip(planes[at], planes[at + 1], planes[at + 2], planes[at + 3], TOLERANCE);
    }
    return unit * solid.volume();
  }

  private load(
    positions: Positions,
    indices: Uint32Array,
    start: number,
    end: number,
    dimensions: 2 | 3,
  ): void {
    const { origin } = this;
    const points = (this.points = withCapacity(this.points, 3 * (end - start)));
    let squaredDiagonal = 0;
    let magnitude = 0;
    origin[2] = 0;
    for (let axis = 0; axis < dimensions; axis++) {
      let least = Infinity;
      let most = -Infinity;
      for (let corner = start; corner < end; corner++) {
        const value = positions[3 * indices[corner] + axis];
        if (value < least) least = value;
        if (value > most) most = value;
      }
      origin[axis] = (least + most) / 2;
      squaredDiagonal += (most - least) ** 2;
      magnitude = Math.max(magnitude, -least, most);
    }
    const scale = Math.sqrt(squaredDiagonal) || 1;
    for (let corner = start, at = 0; corner < end; corner++) {
      for (let axis = 0; axis < 3; axis++) {
        const value = axis < dimensions ? positions[3 * indices[corner] + axis] : 0;
        points[at++] = (value - origin[axis]) / scale;
      }
    }
    this.dimensions = dimensions;
    this.scale = scale;
    this.rounding = ROUNDING * Math.max(1, magnitude / scale);
    this.cornerCount = end - start;
    this.planeCount = this.content = 0;
  }

  /** A warped face counts as a fan round its middle, which both its cells agree on. */
  private addFace(start: number, end: number): void {
    const { points, middle, normal, planeCount, content } = this;
    middle[0] = middle[1] = middle[2] = normal[0] = normal[1] = normal[2] = 0;
    for (let at = 3 * start; at < 3 * end; at++) middle[at % 3] += points[at] / (end - start);
    let perimeter = 0;
    for (let corner = start; corner < end; corner++) {
      perimeter += this.addToNormal(corner, corner + 1 < end ? corner + 1 : start);
    }
    this.addPlane(middle, 0, perimeter);
    if (end - start === 3 || this.planeCount === planeCount) return;
    if (this.greatestHeight(planeCount, start, end) <= TOLERANCE + this.rounding) return;
    this.planeCount = planeCount;
    this.content = content;
    for (let corner = start; corner < end; corner++) {
      normal[0] = normal[1] = normal[2] = 0;
      this.addToNormal(corner, corner + 1 < end ? corner + 1 : start);
      this.addPlane(middle, 0, perimeter);
    }
  }

  /** Adds the area vector of the triangle of an edge and `middle`. Returns the edge's length. */
  private addToNormal(from: number, to: number): number {
    const { points, middle, normal } = this;
    const ax = points[3 * from] - middle[0];
    const ay = points[3 * from + 1] - middle[1];
    const az = points[3 * from + 2] - middle[2];
    const bx = points[3 * to] - middle[0];
    const by = points[3 * to + 1] - middle[1];
    const bz = points[3 * to + 2] - middle[2];
    normal[0] += (ay * bz - az * by) / 2;
    normal[1] += (az * bx - ax * bz) / 2;
    normal[2] += (ax * by - ay * bx) / 2;
    return Math.sqrt((bx - ax) ** 2 + (by - ay) ** 2 + (bz - az) ** 2);
  }

  /** The plane with `normal` through `xyz[at]`, unless rounding alone could have made the face. */
  private addPlane(xyz: Float64Array, at: number, perimeter: number): void {
    const { normal } = this;
    const area = Math.sqrt(normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2);
    const noise = this.rounding * perimeter;
    if (area <= noise) return;
    const moment = normal[0] * xyz[at] + normal[1] * xyz[at + 1] + normal[2] * xyz[at + 2];
    const plane = this.planeCount++;
    const planes = (this.planes = withCapacity(this.planes, PLANE_SIZE * this.planeCount));
    for (let axis = 0; axis < 3; axis++) planes[PLANE_SIZE * plane + axis] = normal[axis] / area;
    planes[PLANE_SIZE * plane + 3] = moment / area;
    this.slacks = withCapacity(this.slacks, this.planeCount);
    this.slacks[plane] = TOLERANCE + noise / area;
    this.content += moment;
  }

  private turnOutward(): void {
    if (Math.abs(this.content) <= this.rounding) this.planeCount = 0;
    if (this.content > 0) return;
    this.content = -this.content;
    for (let at = 0; at < PLANE_SIZE * this.planeCount; at++) this.planes[at] = -this.planes[at];
  }

  private greatestHeight(plane: number, start: number, end: number): number {
    const { planes, points } = this;
    const nx = planes[PLANE_SIZE * plane];
    const ny = planes[PLANE_SIZE * plane + 1];
    const nz = planes[PLANE_SIZE * plane + 2];
    let greatest = -Infinity;
    for (let at = 3 * start; at < 3 * end; at += 3) {
      const height = nx * points[at] + ny * points[at + 1] + nz * points[at + 2];
      if (height > greatest) greatest = height;
    }
    return greatest - planes[PLANE_SIZE * plane + 3];
  }
}
