// Which side of a surface a point is on (Bærentzen and Aanæs: Signed distance computation using
// the angle weighted pseudonormal). The triangles at the closest point are those that tie for it,
// so no connectivity is needed: not across chunks, and not in a soup.
import { Probe, normalAlong, type TriangleTree } from '@meshpipe/geometry/internal';

/** Votes are whole numbers, so that their sum does not depend on their order. */
const VOTE_UNITS = 2 ** 30;
const SQUARE_ON = 1 - 1e-12;

// What a triangle's closest point lies on.
const VERTEX = 0;
const EDGE = 1;
const FACE = 2;

function angleAt(positions: Float64Array, corner: number, b: number, c: number): number {
  let dot = 0;
  let squaredCross = 0;
  for (let axis = 0; axis < 3; axis++) {
    const origin = positions[3 * corner + axis];
    dot += (positions[3 * b + axis] - origin) * (positions[3 * c + axis] - origin);
    squaredCross += normalAlong(positions, corner, b, c, axis) ** 2;
  }
  return Math.atan2(Math.sqrt(squaredCross), dot);
}

/** Sums, over the closest triangles, each one's angle times its normal along the way to a point. */
export class PseudoNormal {
  /** The unit normal of the triangle that was added last. */
  readonly normal = new Float64Array(3);
  /** The point, and its closest point on that triangle. */
  readonly probe = new Probe();
  private feature = VERTEX;
  private sum = 0;

  /** Faces that cancel are a wall between two solids. */
  get isInside(): boolean {
    return this.sum < 0 || (this.sum === 0 && this.feature === FACE);
  }

  start(x: number, y: number, z: number): void {
    this.probe.moveTo(x, y, z);
    this.feature = VERTEX;
    this.sum = 0;
  }

  add({ positions, triangles }: TriangleTree, triangle: number): void {
    const { probe, normal } = this;
    const a = triangles[3 * triangle];
    const b = triangles[3 * triangle + 1];
    const c = triangles[3 * triangle + 2];
    probe.squaredDistance = Infinity;
    probe.tryTriangle(positions, a, b, c);
    for (let axis = 0; axis < 3; axis++) normal[axis] = normalAlong(positions, a, b, c, axis);
    const length = Math.sqrt(normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2);
    for (let axis = 0; axis < 3; axis++) normal[axis] /= length;
    const along = probe.offsetX * normal[0] + probe.offsetY * normal[1] + probe.offsetZ * normal[2];
    const cosine = -along / Math.sqrt(probe.squaredDistance) || 0;
    if (Math.abs(cosine) > SQUARE_ON) this.vote(FACE, cosine);
    else if (this.isAt(positions, a)) this.vote(VERTEX, cosine * angleAt(positions, a, b, c));
    else if (this.isAt(positions, b)) this.vote(VERTEX, cosine * angleAt(positions, b, c, a));
    else if (this.isAt(positions, c)) this.vote(VERTEX, cosine * angleAt(positions, c, a, b));
    else this.vote(EDGE, cosine);
  }

  private isAt(positions: Float64Array, vertex: number): boolean {
    const { probe } = this;
    return (
      positions[3 * vertex] - probe.x === probe.offsetX &&
      positions[3 * vertex + 1] - probe.y === probe.offsetY &&
      positions[3 * vertex + 2] - probe.z === probe.offsetZ
    );
  }

  /** In a near tie a face outranks an edge, and an edge a vertex, whose fan may be incomplete. */
  private vote(feature: number, weight: number): void {
    if (feature < this.feature) return;
    if (feature > this.feature) this.sum = 0;
    this.feature = feature;
    this.sum += Math.round(weight * VOTE_UNITS);
  }
}
