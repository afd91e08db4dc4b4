// Turns patches into vertices and triangles of the mesh, with attributes from their rims. A node
// is a vertex of one patch, on its rim or inside.
import {
  Growable,
  NONE,
  blendRows,
  concatVertices,
  convertArray,
  gatherAttributes,
  gatherRows,
  precisionOf,
  type Attribute,
  type CellBlock,
  type Mesh,
  type Positions,
  type Vertices,
} from '@meshpipe/core/internal';
import type { Faces } from './faces.js';
import type { Patch } from './patch.js';

const HALVES = new Float64Array(2).fill(1 / 2);
const THIRDS = new Float64Array(3).fill(1 / 3);

export class PatchSet {
  private readonly faces: Faces;
  /** For each node: its vertex, and the corner of the mesh that gives it its labels. */
  private readonly vertices = new Growable(new Uint32Array(64));
  private readonly donors = new Growable(new Uint32Array(64));
  /** The inner nodes, with three parents and three coordinates each. */
  private readonly inner = new Growable(new Uint32Array(64));
  private readonly parents = new Growable(new Int32Array(64));
  private readonly points = new Growable(new Float64Array(64));
  /** Three nodes for each triangle, and the face of the mesh whose attributes it takes. */
  private readonly triangles = new Growable(new Uint32Array(64));
  private readonly models = new Growable(new Uint32Array(64));

  constructor(faces: Faces) {
    this.faces = faces;
  }

  add(patch: Patch): void {
    const base = this.vertices.length;
    this.addNodes(patch, base);
    const { origins, twins, faceSlots } = patch.mesh;
    for (let first = 0; first < 3 * faceSlots; first += 3) {
      let onRim = first;
      for (let h = first; h < first + 3; h++) {
        this.triangles.push(base + origins[h]);
        if (twins[h] === NONE) onRim = h;
      }
      this.models.push(this.faces.faceOf(this.donors.values[base + origins[onRim]]));
    }
  }

  /** The vertices of the mesh, and then the new ones. */
  verticesAfter(mesh: Mesh): Vertices {
    const donors = new Uint32Array(gatherRows(this.faces.origins, 1, this.donors.view()));
    const ofNodes = this.spread(mesh.vertexAttributes, donors);
    const added = {
      positions: convertArray(this.points.view(), precisionOf(mesh)) as Positions,
      vertexAttributes: gatherAttributes(ofNodes, this.inner.view()),
    };
    return concatVertices([mesh, added]);
  }

  block(): CellBlock {
    const { cellAttributes, cornerAttributes } = this.faces.cells;
    const nodes = this.triangles.view();
    return {
      type: 'triangle',
      indices: gatherRows(this.vertices.view(), 1, nodes),
      cellAttributes: gatherAttributes(cellAttributes, this.models.view()),
      cornerAttributes: gatherAttributes(this.spread(cornerAttributes, this.donors.view()), nodes),
    };
  }

  private addNodes({ rim, mesh, parents, points }: Patch, base: number): void {
    const { faces, vertices, donors, inner } = this;
    vertices.append(rim.vertices);
    for (const corner of rim.corners) donors.push(faces.next[corner]);
    for (let at = 0; at < parents.length; at += 3) {
      donors.push(donors.values[base + parents.values[at]]);
      vertices.push(faces.vertexCount + inner.length);
      inner.push(vertices.length - 1);
    }
    for (const parent of parents.view()) this.parents.push(parent === NONE ? NONE : base + parent);
    this.points.append(points.subarray(3 * rim.length, 3 * mesh.vertexSlots));
  }

  /** Attributes for the nodes: that of the given row on a rim, and the parents' mean inside. */
  private spread(attributes: readonly Attribute[], rows: Uint32Array): Attribute[] {
    const ofNodes = gatherAttributes(attributes, rows);
    for (const attribute of ofNodes) {
      for (let i = 0; i < this.inner.length; i++) {
        const weights = this.parents.values[3 * i + 2] === NONE ? HALVES : THIRDS;
        const parents = this.parents.values.subarray(3 * i, 3 * i + weights.length);
        blendRows(attribute, parents, weights, this.inner.values[i]);
      }
    }
    return ofNodes;
  }
}
