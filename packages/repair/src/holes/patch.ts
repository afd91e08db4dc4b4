import { Growable, NONE, withCapacity } from '@meshpipe/core/internal';
import {
  DirectedEdges,
  NO_HALFEDGE,
  firstHalfedge,
  splitEdge,
  splitFace,
  type Halfedge,
} from '@meshpipe/directed-edge';
import type { Rim } from './rim.js';
import { dot, writeNormal } from './vectors.js';

/** Faces that turn by more than 120° are folded. */
const FOLD_COSINE = -0.5;

/** A disc of triangles that shares only its rim with the mesh. The rim's vertices come first. */
export class Patch {
  readonly rim: Rim;
  readonly mesh: DirectedEdges;
  /** It has room for more vertices than there are. */
  points: Float64Array;
  /** Three for each inner vertex: the earlier ones that it was the mean of, padded with NONE. */
  readonly parents = new Growable(new Int32Array(0));
  private readonly normal = new Float64Array(3);
  private readonly otherNormal = new Float64Array(3);

  /** Where the triangles would repeat an edge or a face of the mesh, they get a new vertex. */
  constructor(rim: Rim, triangles: Uint32Array) {
    this.rim = rim;
    this.mesh = new DirectedEdges(triangles, rim.length);
    this.points = rim.points.slice();
    if (rim.length === 3 && rim.isOneFace()) this.splitFace(firstHalfedge(0));
    const { mesh } = this;
    for (let h = 0 as Halfedge; h < 3 * mesh.faceSlots; h++) {
      if (mesh.twin(h) === NO_HALFEDGE || !this.isTaken(mesh.origin(h), mesh.target(h))) continue;
      this.placeAmong([mesh.origin(h), mesh.target(h)]);
      splitEdge(mesh, h);
    }
  }

  /** Whether an edge between two vertices would not be the patch's alone. */
  isTaken(a: number, b: number): boolean {
    return a < this.rim.length && b < this.rim.length && this.rim.isTaken(a, b);
  }

  splitFace(h: Halfedge): number {
    const { mesh } = this;
    this.placeAmong([mesh.origin(h), mesh.target(h), mesh.apex(h)]);
    return splitFace(mesh, h);
  }

  /** The cosine of the angle between triangles abc and bad. NaN if either has no area. */
  cosineBetween(a: number, b: number, c: number, d: number): number {
    writeNormal(this.points, a, b, c, this.normal);
    writeNormal(this.points, b, a, d, this.otherNormal);
    return dot(this.normal, 0, this.otherNormal, 0);
  }

  /** The cosine of the dihedral angle at an edge, which may be on the rim. */
  cosineAt(h: Halfedge): number {
    const { mesh, normal } = this;
    const [a, b, twin] = [mesh.origin(h), mesh.target(h), mesh.twin(h)];
    if (twin !== NO_HALFEDGE) return this.cosineBetween(a, b, mesh.apex(h), mesh.apex(twin));
    writeNormal(this.points, a, b, mesh.apex(h), normal);
    return dot(normal, 0, this.rim.normals, a);
  }

  countFolds(): number {
    let folds = 0;
    for (let h = 0 as Halfedge; h < 3 * this.mesh.faceSlots; h++) {
      if (this.mesh.twin(h) < h && this.cosineAt(h) < FOLD_COSINE) folds++;
    }
    return folds;
  }

  /** Gives the next vertex its place. */
  private placeAmong(parents: readonly number[]): void {
    const at = 3 * this.mesh.vertexSlots;
    const points = (this.points = withCapacity(this.points, at + 3));
    for (let axis = 0; axis < 3; axis++) {
      // As differences, so that a coordinate that all have stays exactly that.
      const first = points[3 * parents[0] + axis];
      let sum = 0;
      for (const parent of parents) sum += points[3 * parent + axis] - first;
      points[at + axis] = first + sum / parents.length;
    }
    for (let k = 0; k < 3; k++) this.parents.push(parents[k] ?? NONE);
  }
}
