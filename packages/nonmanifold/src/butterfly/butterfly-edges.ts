import { MeshpipeError, NONE, type Mesh } from '@meshpipe/core/internal';
import { simplicesOf } from '../simplices.js';
import { buildLists } from './build.js';
import { collapseEdge, meetsLinkCondition } from './collapse.js';
import type { EdgeLists } from './edge-lists.js';
import type { WingLists } from './wing-lists.js';

export interface ButterflyOptions {
  /** Keeps `side`, which leads from a wing to the attributes of its face: 4 more bytes a wing. */
  readonly keepSides?: boolean;
}

/**
 * The connectivity of any triangles, wires and lone vertices, with no table of faces (Silva and
 * Gomes). An edge has two ends and any number of wings. A wing is a face on the edge, known by its
 * tip and one bit for its winding. Wings are numbered from 0 on each edge, and -1 stands for none.
 */
export class ButterflyEdges {
  /** These two count what collapses have removed too. */
  readonly vertexSlots: number;
  readonly edgeSlots: number;
  private readonly edges: EdgeLists;
  private readonly wings: WingLists;
  private faces: number;

  /**
   * Vertices keep their numbers, polygons are triangulated, and a repeated face is a repeated wing.
   * Cells that have a vertex twice are left out.
   * @throws MeshpipeError for solids.
   */
  constructor(mesh: Mesh, { keepSides = false }: ButterflyOptions = {}) {
    const simplices = simplicesOf(mesh);
    const { edges, wings, faceCount } = buildLists(simplices, keepSides);
    this.edges = edges;
    this.wings = wings;
    this.faces = faceCount;
    this.vertexSlots = simplices.vertexCount;
    this.edgeSlots = edges.ends.length / 2;
  }

  get faceCount(): number {
    return this.faces;
  }

  get byteLength(): number {
    return this.edges.byteLength + this.wings.byteLength;
  }

  isRemoved(edge: number): boolean {
    return this.start(edge) === NONE;
  }

  start(edge: number): number {
    return this.edges.ends[2 * edge];
  }

  end(edge: number): number {
    return this.edges.ends[2 * edge + 1];
  }

  otherEnd(edge: number, vertex: number): number {
    return this.edges.otherEnd(edge, vertex);
  }

  /** 0 on a wire, 1 on a border, and 3 or more on a non-manifold edge. */
  wingCount(edge: number): number {
    return this.wings.count(edge);
  }

  tip(edge: number, wing: number): number {
    return this.wings.tip(this.wings.start(edge) + wing);
  }

  /** Whether the face is wound end, start, tip, and not start, end, tip. */
  isReversed(edge: number, wing: number): boolean {
    return this.wings.isReversed(this.wings.start(edge) + wing);
  }

  /** With `keepSides`: 3t + k if the wing's edge leaves corner k of the input's triangle t. */
  side(edge: number, wing: number): number {
    return this.wings.side(this.wings.start(edge) + wing);
  }

  findEdge(a: number, b: number): number {
    return this.edges.find(a, b);
  }

  findWing(edge: number, tip: number): number {
    const slot = this.wings.find(edge, tip);
    return slot === NONE ? NONE : slot - this.wings.start(edge);
  }

  firstEdge(vertex: number): number {
    return this.edges.first(vertex);
  }

  /** @example for (let e = mesh.firstEdge(v); e !== -1; e = mesh.nextEdge(e, v)) visit(e); */
  nextEdge(edge: number, vertex: number): number {
    return this.edges.next(edge, vertex);
  }

  /** Whether the link condition holds, so that a collapse keeps every Betti number. */
  canCollapse(edge: number): boolean {
    return this.start(edge) >= 0 && meetsLinkCondition(this.edges, this.wings, edge);
  }

  /**
   * Moves the other end onto `kept`, and removes the edge and its faces. The two other sides of
   * each become the edge at `kept`. All other edges keep their numbers.
   * @throws MeshpipeError unless `canCollapse`.
   */
  collapse(edge: number, kept: number): void {
    if (!this.canCollapse(edge) || (kept !== this.start(edge) && kept !== this.end(edge))) {
      const reason = 'it must meet the link condition, and keep one of its ends';
      throw new MeshpipeError('usage', `cannot collapse edge ${edge}: ${reason}`);
    }
    this.faces -= this.wingCount(edge);
    collapseEdge(this.edges, this.wings, edge, kept);
  }
}
