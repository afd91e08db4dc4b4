// Gaps are closed edge by edge, never at a vertex alone: gluing two border edges joins the fans at
// both ends, so it cannot pinch the surface.
import { dot, writeNormal } from '../holes/vectors.js';
import { shareAlong, type Joint } from './match.js';
import type { Rings } from './rings.js';

export class Gluer {
  verticesSnapped = 0;
  edgesSplit = 0;
  private readonly rings: Rings;
  /** 1 for each vertex that another was snapped to. It stays if it can, so moves do not add up. */
  private readonly isAnchor: Uint8Array;
  private readonly before = new Float64Array(3);
  private readonly after = new Float64Array(3);

  constructor(rings: Rings) {
    this.rings = rings;
    this.isAnchor = new Uint8Array(rings.faces.vertexCount);
  }

  /**
   * Glues the edges of two corners, unless a face would collapse, turn over or repeat, or an edge
   * would get a third face.
   * @returns The ends of the glued edge.
   */
  glue(first: number, second: number, joints: readonly Joint[]): number[] | undefined {
    const edges = [first, second];
    const ends = joints.map((joint) =>
      joint.host === undefined ? this.merge(...joint.ends) : this.split(edges, joint, joint.host),
    );
    if (!ends.every((end): end is number => end !== undefined && this.isSound(end))) {
      this.rings.undo();
      return undefined;
    }
    this.rings.commit();
    for (const end of ends) this.isAnchor[end] = 1;
    for (const { host, ends } of joints) {
      if (host !== undefined) this.edgesSplit++;
      else if (ends[0] !== ends[1]) this.verticesSnapped++;
    }
    return ends;
  }

  /** A second run knows no anchors, so the first ends with a try without them. */
  forgetAnchors(): void {
    this.isAnchor.fill(0);
  }

  private merge(a: number, b: number): number | undefined {
    if (a === b) return a;
    const { rings, isAnchor } = this;
    const order =
      isAnchor[b] - isAnchor[a] ||
      rings.cornersAt(b).length - rings.cornersAt(a).length ||
      rings.faces.compare(a, b);
    const [keeper, mover] = order < 0 ? [a, b] : [b, a];
    if (this.canMove(mover, keeper)) rings.merge(mover, keeper);
    else if (this.canMove(keeper, mover)) rings.merge(keeper, mover);
    else return undefined;
    return rings.leaders[mover];
  }

  /** The host's corner in `edges` becomes that of the part which is to be glued. */
  private split(edges: number[], { ends }: Joint, host: number): number | undefined {
    const { rings } = this;
    const [corner, guest] = [edges[host], ends[1 - host]];
    if (!this.keepsFacing(corner, guest) || !this.keepsFacing(rings.next(corner), guest)) return;
    const [from, to] = [rings.origin(corner), rings.target(corner)];
    const rest = rings.insert(guest, corner, shareAlong(rings.faces.positions, guest, [from, to]));
    if (from === ends[host]) edges[host] = rest;
    return guest;
  }

  private canMove(vertex: number, place: number): boolean {
    return this.rings.cornersAt(vertex).every((corner) => this.keepsFacing(corner, place));
  }

  /** Whether a triangle keeps an area and its side up, with one corner at another vertex. */
  private keepsFacing(corner: number, place: number): boolean {
    const { rings, before, after } = this;
    if (!rings.isTriangle(corner)) return true;
    const [b, c] = [rings.target(corner), rings.source(corner)];
    writeNormal(rings.faces.positions, rings.origin(corner), b, c, before);
    writeNormal(rings.faces.positions, place, b, c, after);
    return Number.isNaN(before[0]) || dot(before, 0, after, 0) > 0;
  }

  private isSound(vertex: number): boolean {
    const { rings } = this;
    const star = rings.cornersAt(vertex);
    return star.every((corner, i) => {
      const neighbours = [rings.target(corner), rings.source(corner)];
      return (
        neighbours.every((other) => other !== vertex && rings.countFacesAt(vertex, other) <= 2) &&
        star.slice(0, i).every((earlier) => !this.isSameFace(corner, earlier))
      );
    });
  }

  /** For corners at one vertex: whether they are in one polygon, or in equal triangles. */
  private isSameFace(a: number, b: number): boolean {
    const { rings } = this;
    if (!rings.isTriangle(a) || !rings.isTriangle(b)) {
      return rings.faces.faceOf(rings.ancestorOf(a)) === rings.faces.faceOf(rings.ancestorOf(b));
    }
    const others = [rings.target(b), rings.source(b)];
    return others.includes(rings.target(a)) && others.includes(rings.source(a));
  }
}
