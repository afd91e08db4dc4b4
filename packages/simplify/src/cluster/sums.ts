// What decides a cluster's vertex, as one row of numbers that chunks can add up. Places are
// relative to the centre of the cluster's cube. A vertex counts once for each of its corners, so a
// soup and its welded form give the same result.
import {
  allocate,
  concatAttributes,
  countVertices,
  findBlock,
  scratchAttribute,
  storeValue,
  type Attribute,
  type AttributeSpec,
  type Mesh,
  type Precision,
  type Vertices,
} from '@meshpipe/core/internal';
import { QUADRIC_SIZE, addPlane, QuadricSolver, moveQuadric } from '@meshpipe/geometry/internal';
import type { Settings } from '../options.js';
import { SHAPE_QUADRICS } from '../shape-quadrics.js';
import { writeNormal } from '../vectors.js';
import type { ClusteredCells } from './cells.js';
import { centresOf, type Grid } from './grid.js';

// A row starts with the quadric. Up to CLOSEST it is a plain sum.
const COUNT = QUADRIC_SIZE;
const PLACE = COUNT + 1;
/** The squared distance of the vertex nearest the centre, which gives the cluster its labels. */
const CLOSEST = PLACE + 3;
const ATTRIBUTES = CLOSEST + 1;

/** Everything that all chunks must agree on. Plain data. */
export interface Clustering {
  readonly grid: Grid;
  readonly representative: Settings['representative'];
  readonly precision: Precision;
  readonly attributes: readonly AttributeSpec[];
  /** A cloud keeps a point for every cluster; a mesh keeps those that its cells use. */
  readonly isCloud: boolean;
  /** Whether the vertices carry their quadrics on, for edge collapse. */
  readonly keepsQuadrics: boolean;
}

export class ClusterSums {
  readonly width: number;
  private readonly clustering: Clustering;
  /** For each attribute column of a row, 1 if it is a label. */
  private readonly isLabel: Uint8Array;

  constructor(clustering: Clustering) {
    this.clustering = clustering;
    this.isLabel = Uint8Array.from(
      clustering.attributes.flatMap(({ size, blend }) =>
        Array<number>(size).fill(Number(blend === 'inherit')),
      ),
    );
    this.width = ATTRIBUTES + this.isLabel.length;
  }

  /** One row for each cluster. */
  summarize(mesh: Mesh, { keys, clusterOf }: ClusteredCells): Float64Array {
    const { width } = this;
    const { grid, attributes: specs, isCloud } = this.clustering;
    const centres = centresOf(grid, keys);
    const rows = new Float64Array(width * keys.length);
    const attributes = concatAttributes([mesh.vertexAttributes], [countVertices(mesh)], specs);
    const uses = new Uint32Array(clusterOf.length).fill(Number(isCloud));
    for (const { indices } of mesh.cells)
      for (let i = 0; i < indices.length; i++) uses[indices[i]]++;

    const own = new Float64Array(width);
    for (let vertex = 0; vertex < clusterOf.length; vertex++) {
      own[COUNT] = uses[vertex];
      own[CLOSEST] = 0;
      for (let axis = 0; axis < 3; axis++) {
        const offset = mesh.positions[3 * vertex + axis] - centres[3 * clusterOf[vertex] + axis];
        own[PLACE + axis] = uses[vertex] * offset;
        own[CLOSEST] += offset * offset;
      }
      for (let i = 0, column = ATTRIBUTES; i < attributes.length; i++) {
        const { values, size, blend } = attributes[i];
        const weight = blend === 'inherit' ? 1 : uses[vertex];
        for (let k = 0; k < size; k++) own[column++] = weight * values[vertex * size + k];
      }
      this.add(rows, width * clusterOf[vertex], own, 0);
    }
    this.addPlanes(mesh, clusterOf, centres, rows);
    return rows;
  }

  /** Adds the row at `from` to the one at `to`. The labels do not depend on the order. */
  add(rows: Float64Array, to: number, source: Float64Array, from: number): void {
    if (source[from + COUNT] === 0) return;
    const takesLabels = rows[to + COUNT] === 0 || this.isCloser(source, from, rows, to);
    for (let k = 0; k < CLOSEST; k++) rows[to + k] += source[from + k];
    if (takesLabels) rows[to + CLOSEST] = source[from + CLOSEST];
    for (let k = ATTRIBUTES; k < this.width; k++) {
      if (!this.isLabel[k - ATTRIBUTES]) rows[to + k] += source[from + k];
      else if (takesLabels) rows[to + k] = source[from + k];
    }
  }

  /**
   * The vertex of each cluster, from its complete row. It changes the rows.
   * @param holders How many chunks have each vertex, and so share its quadric. Default: one.
   */
  resolve(keys: Float64Array, rows: Float64Array, holders?: Float64Array): Vertices {
    const { grid, representative, precision, keepsQuadrics } = this.clustering;
    const positions = centresOf(grid, keys);
    const quadrics = new Float64Array(keepsQuadrics ? QUADRIC_SIZE * keys.length : 0);
    const place = new Float64Array(3);
    const solver = new QuadricSolver();
    for (let cluster = 0; cluster < keys.length; cluster++) {
      const at = this.width * cluster;
      const hasMean = representative !== 'center' && rows[at + COUNT] > 0;
      for (let axis = 0; axis < 3; axis++) {
        place[axis] = hasMean ? rows[at + PLACE + axis] / rows[at + COUNT] : 0;
      }
      if (representative === 'quadric') solver.minimize(rows, at, place);
      for (let axis = 0; axis < 3; axis++) {
        place[axis] = Math.max(-grid.side / 2, Math.min(grid.side / 2, place[axis]));
        positions[3 * cluster + axis] += place[axis];
      }
      if (!keepsQuadrics) continue;
      moveQuadric(rows, at, place);
      for (let k = 0; k < QUADRIC_SIZE; k++) {
        quadrics[QUADRIC_SIZE * cluster + k] = rows[at + k] / (holders ? holders[cluster] : 1);
      }
    }
    const vertexAttributes = this.resolveAttributes(rows);
    if (keepsQuadrics)
      vertexAttributes.push(scratchAttribute(SHAPE_QUADRICS, QUADRIC_SIZE, quadrics));
    return {
      positions: precision === 'float32' ? new Float32Array(positions) : positions,
      vertexAttributes,
    };
  }

  private isCloser(a: Float64Array, atA: number, b: Float64Array, atB: number): boolean {
    for (let k = CLOSEST; k < this.width; k++) {
      const decides = k === CLOSEST || this.isLabel[k - ATTRIBUTES] === 1;
      if (decides && a[atA + k] !== b[atB + k]) return a[atA + k] < b[atB + k];
    }
    return false;
  }

  private addPlanes(mesh: Mesh, clusterOf: Uint32Array, centres: Float64Array, rows: Float64Array) {
    const indices = findBlock(mesh, 'triangle')?.indices ?? [];
    const positions = new Float64Array(mesh.positions);
    const plane = new Float64Array(4);
    for (let first = 0; first < indices.length; first += 3) {
      const area = writeNormal(
        positions,
        indices[first],
        indices[first + 1],
        indices[first + 2],
        plane,
      );
      for (let corner = first; corner < first + 3; corner++) {
        const cluster = clusterOf[indices[corner]];
        plane[3] = 0;
        for (let axis = 0; axis < 3; axis++) {
          plane[3] +=
            plane[axis] * (centres[3 * cluster + axis] - positions[3 * indices[corner] + axis]);
        }
        addPlane(rows, this.width * cluster, plane, area / 3);
      }
    }
  }

  private resolveAttributes(rows: Float64Array): Attribute[] {
    const count = rows.length / this.width;
    let column = ATTRIBUTES;
    return this.clustering.attributes.map(({ name, size, blend, type }) => {
      const attribute = { name, size, blend, values: allocate(type, size * count) };
      const isDirection = blend === 'normalize' && type.startsWith('float');
      for (let cluster = 0; cluster < count; cluster++) {
        const at = this.width * cluster;
        let squared = 0;
        for (let k = 0; k < size; k++) squared += rows[at + column + k] ** 2;
        const total = blend === 'inherit' ? 1 : isDirection ? Math.sqrt(squared) : rows[at + COUNT];
        for (let k = 0; k < size; k++) {
          storeValue(attribute, size * cluster + k, rows[at + column + k] / (total || 1));
        }
      }
      column += size;
      return attribute;
    });
  }
}
