import {
  blendRows,
  copyRow,
  countVertices,
  precisionOf,
  sliceAttributes,
  withCapacity,
  type Attribute,
  type Vertices,
} from '@meshpipe/core/internal';
import { Circumsphere } from '../delaunay/sphere.js';

/** A nearer point would be mostly rounding: this many units of the last place of a coordinate. */
const LEAST_GAP_IN_ULPS = 64;
/** A smaller coordinate is past the exact range of the predicates. */
const TINY = 1e-45;

/** The vertices of a mesh under refinement, and after them one candidate. */
export class GrowingVertices {
  xyz: Float64Array;
  /** Also the index of the candidate. */
  count: number;
  /** No vertex may be added nearer than this to another. */
  readonly leastGap: number;
  private readonly box: Float64Array;
  private readonly isSingle: boolean;
  private attributes: readonly Attribute[];
  private readonly sphere = new Circumsphere();
  private readonly rows = new Int32Array(4);
  private readonly weights = new Float64Array(4);

  constructor(vertices: Vertices, box: Float64Array) {
    this.count = countVertices(vertices);
    this.xyz = new Float64Array(vertices.positions);
    this.attributes = vertices.vertexAttributes;
    this.box = box;
    this.isSingle = precisionOf(vertices) === 'float32';
    const ulp = Math.max(...box.map(Math.abs)) * (this.isSingle ? 2 ** -24 : 2 ** -53);
    this.leastGap = LEAST_GAP_IN_ULPS * ulp;
    this.makeRoom();
  }

  /** Puts the candidate at the place in the box that is nearest to `point`. */
  propose(point: Float64Array): void {
    const { box, xyz } = this;
    for (let axis = 0; axis < 3; axis++) {
      const rounded = this.isSingle ? Math.fround(point[axis]) : point[axis];
      const value = Math.abs(rounded) < TINY ? 0 : rounded;
      xyz[3 * this.count + axis] = Math.min(Math.max(value, box[axis]), box[3 + axis]);
    }
  }

  /** Makes the candidate a vertex, with the attributes of whichever tetrahedron it lies in. */
  accept(corners: Int32Array, tetrahedra: Int32Array, tetrahedronCount: number): void {
    if (this.attributes.length > 0) {
      let holder = tetrahedra[0];
      for (let i = 0, best = -Infinity; i < tetrahedronCount && best < 0; i++) {
        const depth = this.weigh(corners, tetrahedra[i]);
        if (!(depth > best)) continue;
        best = depth;
        holder = tetrahedra[i];
      }
      this.weigh(corners, holder);
      this.blend();
    }
    if (3 * ++this.count === this.xyz.length) this.makeRoom();
  }

  finish(): Vertices {
    const xyz = this.xyz.subarray(0, 3 * this.count);
    const vertexAttributes = sliceAttributes(this.attributes, 0, this.count);
    return { positions: this.isSingle ? new Float32Array(xyz) : xyz, vertexAttributes };
  }

  /** Sets the candidate's barycentric weights, and returns the least. It is negative outside. */
  private weigh(corners: Int32Array, tetrahedron: number): number {
    const { rows, weights, sphere, xyz } = this;
    for (let i = 0; i < 4; i++) rows[i] = corners[4 * tetrahedron + i];
    let total = 0;
    for (let i = 0; i < 4; i++) {
      rows[i] = this.count;
      sphere.measure(xyz, rows[0], rows[1], rows[2], rows[3]);
      rows[i] = corners[4 * tetrahedron + i];
      total += weights[i] = sphere.volume;
    }
    for (let i = 0; i < 4; i++) weights[i] = total > 0 ? weights[i] / total : 0.25;
    return total > 0 ? Math.min(weights[0], weights[1], weights[2], weights[3]) : -Infinity;
  }

  private blend(): void {
    const { rows, weights, count } = this;
    let heaviest = 0;
    for (let i = 1; i < 4; i++) if (weights[i] > weights[heaviest]) heaviest = i;
    for (const attribute of this.attributes) {
      copyRow(attribute, rows[heaviest], count);
      blendRows(attribute, rows, weights, count);
    }
  }

  private makeRoom(): void {
    this.xyz = withCapacity(this.xyz, 3 * (this.count + 1));
    this.attributes = this.attributes.map((attribute) => ({
      ...attribute,
      values: withCapacity(attribute.values, (attribute.size * this.xyz.length) / 3),
    }));
  }
}
