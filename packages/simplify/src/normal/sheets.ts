import { NONE, createMesh } from '@meshpipe/core/internal';
import { faceOf, next, previous, type Halfedge } from '@meshpipe/directed-edge';
import { ButterflyEdges } from '@meshpipe/nonmanifold';
import type { Features } from '../features.js';
import type { Surface } from '../surface.js';
import { writeNormal } from '../vectors.js';

/**
 * A surface's triangles as butterfly edges, with their normals and with the lines that part them
 * into sheets: borders, non-manifold edges, clashes of winding, label borders and seams. A face is
 * known by a corner, whose number is that of the input.
 */
export class Sheets {
  readonly edges: ButterflyEdges;
  /** The vertex at each corner; NONE in a removed face. */
  readonly corners: Int32Array;
  /** For each face: of unit length, or zeros. */
  readonly normals: Float64Array;
  private readonly positions: Float64Array;
  private readonly lineFlags: Uint8Array;
  private readonly normal = new Float64Array(3);

  constructor({ triangles, topology, positions }: Surface, features: Features) {
    const edges = new ButterflyEdges(createMesh(positions, [triangles]), { keepSides: true });
    this.edges = edges;
    this.positions = positions;
    this.corners = topology.origins.slice();
    this.normals = new Float64Array(this.corners.length);
    this.lineFlags = new Uint8Array(edges.edgeSlots);
    for (let edge = 0; edge < edges.edgeSlots; edge++) {
      this.lineFlags[edge] = Number(features.isFeature(edges.side(edge, 0) as Halfedge));
    }
    for (const face of topology.liveFaces()) this.updateNormal((3 * face) as Halfedge);
  }

  isLine(edge: number): boolean {
    return this.lineFlags[edge] === 1;
  }

  /** The corner of a wing's face at one end of its edge. */
  cornerAt(edge: number, wing: number, vertex: number): Halfedge {
    const side = this.edges.side(edge, wing) as Halfedge;
    return this.corners[side] === vertex ? side : next(side);
  }

  /** The corner of the other face at a corner's opposite edge, or NONE if that is a line. */
  cornerBeyond(corner: Halfedge): Halfedge {
    const { edges, corners } = this;
    const edge = edges.findEdge(corners[next(corner)], corners[previous(corner)]);
    if (this.isLine(edge)) return NONE as Halfedge;
    return (edges.side(edge, 0) + edges.side(edge, 1) - next(corner)) as Halfedge;
  }

  /** Whether a face on the edge has lines on both other sides, which a collapse would merge. */
  mergesLines(edge: number): boolean {
    const { edges } = this;
    for (let wing = 0; wing < edges.wingCount(edge); wing++) {
      const tip = edges.tip(edge, wing);
      const isAtStart = this.isLine(edges.findEdge(edges.start(edge), tip));
      if (isAtStart && this.isLine(edges.findEdge(edges.end(edge), tip))) return true;
    }
    return false;
  }

  /** Call once the kept vertex is in its new place. */
  collapse(edge: number, kept: number): void {
    const { edges, corners, lineFlags } = this;
    const removed = edges.otherEnd(edge, kept);
    for (let wing = 0; wing < edges.wingCount(edge); wing++) {
      const tip = edges.tip(edge, wing);
      lineFlags[edges.findEdge(kept, tip)] |= lineFlags[edges.findEdge(removed, tip)];
      const first = 3 * faceOf(edges.side(edge, wing) as Halfedge);
      corners.fill(NONE, first, first + 3);
    }
    edges.collapse(edge, kept);
    for (let spoke = edges.firstEdge(kept); spoke !== NONE; spoke = edges.nextEdge(spoke, kept)) {
      for (let wing = 0; wing < edges.wingCount(spoke); wing++) {
        // Each face has one side that leaves the vertex.
        if (edges.isReversed(spoke, wing) === (edges.start(spoke) === kept)) continue;
        const corner = edges.side(spoke, wing) as Halfedge;
        corners[corner] = kept;
        this.updateNormal(corner);
      }
    }
  }

  private updateNormal(corner: Halfedge): void {
    const { corners, normal, normals } = this;
    const first = 3 * faceOf(corner);
    writeNormal(this.positions, corners[first], corners[first + 1], corners[first + 2], normal);
    for (let axis = 0; axis < 3; axis++) normals[first + axis] = normal[axis];
  }
}
