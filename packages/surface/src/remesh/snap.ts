// After the first round a chunk projects onto what the round before left, which is a little off the
// input. This last pass puts those stray vertices on the input, and reads their attributes there.
import {
  NONE,
  boundsOf,
  findAttribute,
  gatherRows,
  indicesWhere,
  range,
  type Attribute,
  type Mesh,
  type TypedArray,
} from '@meshpipe/core/internal';
import { next, type Halfedge } from '@meshpipe/directed-edge';
import { TreeProbe, buildTriangleTree, type TriangleTree } from '@meshpipe/geometry/internal';
import {
  BoxIndex,
  defineTask,
  runTasksBorrowing,
  runTasksWith,
  type Chunk,
  type Job,
  type PieceStore,
} from '@meshpipe/stream/internal';
import { ON_LINE, STRAY, marksOf, trianglesOf, withoutMarks } from './marks.js';
import { Resampler, weighCorners } from './sample.js';
import { Vector } from './vectors.js';

/** One chunk of the input. */
export interface Target {
  readonly faces: TriangleTree;
  readonly lines: Omit<TriangleTree, 'positions'>;
  readonly attributes: readonly Attribute[];
}

interface Strays {
  readonly positions: Float64Array;
  readonly states: Uint8Array;
  readonly facings: Int8Array;
}

interface Landings {
  /** Squared. Infinity where nothing is in reach. */
  readonly gaps: Float64Array;
  readonly positions: Float64Array;
  readonly attributes: readonly Attribute[];
}

export const buildTarget = defineTask(
  import.meta.url,
  'buildTarget',
  (marked: Mesh): Target => {
    const { indices } = trianglesOf(marked);
    const positions = new Float64Array(marked.positions);
    const edges = indicesWhere(marksOf(marked).features.map(Math.sign));
    const segments = range(0, 3 * edges.length).map((corner) => {
      const h = edges[Math.floor(corner / 3)] as Halfedge;
      return indices[corner % 3 === 0 ? h : next(h)];
    });
    return {
      faces: buildTriangleTree(positions, indices),
      lines: { triangles: segments, bvh: buildTriangleTree(positions, segments).bvh },
      attributes: withoutMarks(marked).vertexAttributes,
    };
  },
  (_, bytes) => 8 * bytes,
);

/** Passes over the faces that look the other way, such as the far side of a thin wall. */
class FacingProbe extends TreeProbe {
  readonly facing = new Vector();
  private readonly normal = new Vector();

  override tryTriangle(positions: Float64Array, a: number, b: number, c: number): boolean {
    if (this.normal.setToNormal(positions, a, b, c).dot(this.facing) < 0) return false;
    return super.tryTriangle(positions, a, b, c);
  }
}

export const landStrays = defineTask(
  import.meta.url,
  'landStrays',
  (input: { strays: Strays; target?: Target; reach: number }): Landings => {
    const { positions, states, facings } = input.strays;
    const gaps = new Float64Array(states.length).fill(Infinity);
    if (!input.target) return { gaps, positions, attributes: [] };
    const { faces, attributes } = input.target;
    const lines = { ...input.target.lines, positions: faces.positions };
    const rows = new Resampler(attributes, faces.positions.length / 3, states.length);
    const [probe, point] = [new FacingProbe(), new Vector()];
    const [corners, weights] = [new Int32Array(3), new Float64Array(3)];
    for (let i = 0; i < states.length; i++) {
      const { x, y, z } = point.setToVertex(positions, i);
      const tree = states[i] & ON_LINE ? lines : faces;
      probe.moveTo(x, y, z, input.reach ** 2);
      probe.facing.set(facings[3 * i], facings[3 * i + 1], facings[3 * i + 2]);
      const found = probe.search(tree);
      if (found === NONE) continue;
      gaps[i] = probe.squaredDistance;
      point.set(x + probe.offsetX, y + probe.offsetY, z + probe.offsetZ).store(positions, i);
      if (attributes.length === 0) continue;
      for (let k = 0; k < 3; k++) corners[k] = tree.triangles[3 * found + k];
      weighCorners(faces.positions, corners, point, weights);
      rows.blend(corners, weights, i);
    }
    return { gaps, positions, attributes: rows.attributes() };
  },
);

/** Keeps the input for `snapStrays`. */
export async function indexInput(job: Job, marked: PieceStore<Chunk>): Promise<BoxIndex<Target>> {
  const index = new BoxIndex<Target>(job);
  function* meshes() {
    for (const { mesh } of marked.pieces.borrow()) yield mesh;
  }
  for await (const target of runTasksBorrowing(job, buildTarget, meshes())) {
    index.add(boundsOf(target.faces.positions), target);
  }
  return index;
}

/** A chunk's strays, against one chunk of the input. The last visit of each has none. */
interface Visit {
  readonly chunk: Chunk;
  readonly vertices: Uint32Array;
  readonly strays: Strays;
  /** The least squared distance so far of each stray. */
  readonly gaps: Float64Array;
  readonly item?: number;
}

async function* visitsOf(chunks: AsyncIterable<Chunk>, index: BoxIndex<Target>, reach: number) {
  for await (const chunk of chunks) {
    const { states, facings } = marksOf(chunk.mesh);
    const vertices = indicesWhere(
      states.map((state) => state & STRAY),
      STRAY,
    );
    const strays = {
      positions: new Float64Array(gatherRows(chunk.mesh.positions, 3, vertices)),
      states: gatherRows(states, 1, vertices),
      facings: gatherRows(facings, 3, vertices),
    };
    const gaps = new Float64Array(vertices.length).fill(Infinity);
    const visit: Visit = { chunk, vertices, strays, gaps };
    // In the input's order, so that every chunk that holds a vertex breaks a tie the same way.
    const matches = index.query(boundsOf(strays.positions), reach).sort((a, b) => a.item - b.item);
    for (const { item } of matches) yield { ...visit, item };
    yield visit;
  }
}

function keepCloser({ chunk: { mesh }, vertices, gaps }: Visit, landings: Landings): void {
  const closer = range(0, gaps.length).filter((i) => landings.gaps[i] < gaps[i]);
  // Not `scatterRows`: the types may differ.
  const copy = (from: TypedArray, size: number, to: TypedArray): void => {
    for (const i of closer) {
      for (let k = 0; k < size; k++) to[size * vertices[i] + k] = from[size * i + k];
    }
  };
  for (const i of closer) gaps[i] = landings.gaps[i];
  copy(landings.positions, 3, mesh.positions);
  for (const { name, size, values } of landings.attributes) {
    const own = findAttribute(mesh.vertexAttributes, name);
    if (own?.size === size) copy(values, size, own.values);
  }
}

/** @param reach A stray that is farther from the input stays where it is. */
export async function* snapStrays(
  job: Job,
  chunks: AsyncIterable<Chunk>,
  index: BoxIndex<Target>,
  reach: number,
): AsyncGenerator<Chunk> {
  const inputOf = ({ strays, item }: Visit) => {
    return { strays, target: item === undefined ? undefined : index.get(item), reach };
  };
  const visits = visitsOf(chunks, index, reach);
  for await (const [visit, landings] of runTasksWith(job, landStrays, visits, inputOf)) {
    if (visit.item === undefined) yield visit.chunk;
    else keepCloser(visit, landings);
  }
  index.dispose();
}
