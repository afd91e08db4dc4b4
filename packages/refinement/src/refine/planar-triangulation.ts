import { MeshpipeError, boundsOf, findBlock, validateMesh, type Mesh } from '@meshpipe/core';
import { faceOf, firstHalfedge, type Halfedge } from '@meshpipe/directed-edge';
import { asTriangleMesh } from '../input/as-triangle-mesh.js';
import { sideOfEdge } from '../outline/locate.js';
import type { OutlineOptions } from '../outline/triangulate-outline.js';
import { flipToDelaunay } from '../triangulation/flip-to-delaunay.js';
import { terminalEdge } from '../triangulation/lepp.js';
import { finishDraft } from './draft.js';
import { need } from './options.js';
import { closePatch } from './patch/close-patch.js';
import { INSERTED, Patch, type Attempt } from './patch/patch.js';
import { prepareDraft } from './prepare.js';
import { resolveSettings } from './settings.js';

/** A longest-edge propagation path. */
export interface Lepp {
  /** From the first on, each across the longest edge of the one before. */
  readonly triangles: readonly number[];
  /** The longest edge of the last two triangles, or the segment at which the path stops. */
  readonly terminalEdge: number;
}

export interface Insertion {
  readonly vertex: number;
  /** The triangles that are gone. Their numbers are used again in `added`. */
  readonly removed: readonly number[];
  /** The triangles round the new vertex. */
  readonly added: readonly number[];
}

const isBelow = (index: number, count: number): boolean =>
  Number.isInteger(index) && index >= 0 && index < count;

/**
 * A constrained Delaunay triangulation that takes one vertex at a time, for a refinement rule of
 * your own. Triangle t has the edges 3t to 3t + 2, counter-clockwise, each from the corner of the
 * same number. Attributes and lines follow as in `refineMesh`.
 *
 * @example triangulation.splitEdge(triangulation.lepp(triangle).terminalEdge);
 */
export class PlanarTriangulation {
  private readonly patch: Patch;

  /** @param mesh Points, an outline, or triangles, which are flipped until they are Delaunay. */
  constructor(mesh: Mesh, options: OutlineOptions = {}) {
    validateMesh(mesh);
    const draft = prepareDraft(asTriangleMesh(mesh, options));
    const triangles = findBlock(draft, 'triangle');
    if (!triangles) throw new MeshpipeError('input', 'the mesh has no area to triangulate');
    const hasLines = findBlock(draft, 'line') !== undefined;
    const settings = resolveSettings({}, { bounds: boundsOf(draft.positions), hasLines });
    this.patch = new Patch(draft, triangles, settings);
    flipToDelaunay(this.patch.mesh, this.patch.doubts.view());
  }

  get triangleCount(): number {
    return this.patch.mesh.faceSlots;
  }

  /** x and y of a triangle's corners. */
  corners(triangle: number): [x: number, y: number][] {
    const { mesh } = this.patch;
    return this.edgesOf(triangle).map((h) => [mesh.x(mesh.origin(h)), mesh.y(mesh.origin(h))]);
  }

  isSegment(edge: number): boolean {
    return this.patch.mesh.isSegment(this.halfedge(edge));
  }

  lepp(triangle: number): Lepp {
    const { mesh } = this.patch;
    const end = terminalEdge(mesh, faceOf(this.edgesOf(triangle)[0]));
    const triangles = [triangle];
    for (let face = triangle; face !== faceOf(end); triangles.push(face)) {
      face = faceOf(mesh.twin(mesh.longestEdge(face)));
    }
    if (!mesh.isSegment(end)) triangles.push(faceOf(mesh.twin(end)));
    return { triangles, terminalEdge: end };
  }

  /**
   * Inserts a vertex on an edge or a segment, at `share` of its way.
   * @returns Nothing, and changes nothing, where rounding leaves no room for it.
   */
  splitEdge(edge: number, share = 0.5): Insertion | undefined {
    need(share > 0 && share < 1, `the share of an edge must be between 0 and 1, not ${share}`);
    const before = this.triangleCount;
    return this.outcome(this.patch.splitAt(this.halfedge(edge), share), before);
  }

  /**
   * Inserts a point that is in a triangle, or on an edge of it that is no segment.
   * @returns Nothing, and changes nothing, if it is not.
   */
  insert(triangle: number, x: number, y: number): Insertion | undefined {
    const edges = this.edgesOf(triangle);
    const under = edges.find((h) => sideOfEdge(this.patch.mesh, h, x, y) === 0);
    const before = this.triangleCount;
    return this.outcome(this.patch.insert(under ?? edges[0], x, y), before);
  }

  /** A copy, with the same numbers for vertices and triangles. */
  toMesh(): Mesh {
    const mesh = finishDraft(closePatch(this.patch, new Uint8Array(this.triangleCount)));
    const cells = mesh.cells.map((block) => ({ ...block, indices: block.indices.slice() }));
    return { ...mesh, cells };
  }

  private halfedge(edge: number): Halfedge {
    need(isBelow(edge, 3 * this.triangleCount), `there is no edge ${edge}`);
    return edge as Halfedge;
  }

  private edgesOf(triangle: number): Halfedge[] {
    need(isBelow(triangle, this.triangleCount), `there is no triangle ${triangle}`);
    return [0, 1, 2].map((side) => (firstHalfedge(triangle) + side) as Halfedge);
  }

  private outcome(attempt: Attempt, countBefore: number): Insertion | undefined {
    if (attempt !== INSERTED) return undefined;
    const { mesh, inserter } = this.patch;
    const rim = inserter.rim.subarray(0, inserter.rimLength);
    const added = Array.from(rim, (h) => faceOf(h as Halfedge));
    const removed = added.filter((triangle) => triangle < countBefore);
    return { vertex: mesh.vertexSlots - 1, removed, added };
  }
}
