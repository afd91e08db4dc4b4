import { Growable, createMesh, type Mesh, type Positions } from '@meshpipe/core/internal';
import { faceOf, next, previous } from '@meshpipe/directed-edge';
import { blocksOf, simplicesOf } from '../simplices.js';
import { complexOf, linkAll, type Dropped } from './build.js';
import { FanWalk } from './fan-walk.js';
import { Linker } from './linker.js';
import { StarSwap } from './star-swap.js';
import { Star } from './star.js';
import { Tables, type Side } from './tables.js';

/** The key of the inner parts. The package does not export it, so they are no part of the API. */
export const PARTS = Symbol('parts');

interface Parts {
  readonly tables: Tables;
  readonly star: Star;
  readonly swap: StarSwap;
  readonly rankOf: (vertex: number) => number;
}

export interface TriangleSegmentOptions {
  /**
   * A different number for each vertex. It orders the flags of a `VertexSplit`, and triangles at
   * the same angle about an edge. Default: the vertex's own number, which edits use again.
   */
  readonly rankOf?: (vertex: number) => number;
}

/** How far a mesh is from a manifold. All are 0 on one. */
export interface Indicators {
  /** l: the edges of no triangle. */
  readonly wires: number;
  /** c: the fans, summed over the non-manifold vertices. */
  readonly fans: number;
  /** a: the triangles, summed over the non-manifold edges. */
  readonly wings: number;
}

/**
 * Adjacency for any mix of triangles, wires and lone vertices, at almost the price of a manifold's
 * (De Floriani, Magillo, Puppo and Sobrero). A query takes time linear in its answer.
 */
export class TriangleSegments {
  readonly dropped: Dropped;
  readonly [PARTS]: Parts;
  private readonly tables: Tables;
  private readonly walk: FanWalk;

  /**
   * Vertices keep their numbers, and polygons are triangulated. Attributes are not held.
   * @throws MeshpipeError for solids.
   */
  constructor(mesh: Mesh, { rankOf = (vertex) => vertex }: TriangleSegmentOptions = {}) {
    const { complex, dropped } = complexOf(simplicesOf(mesh));
    const tables = new Tables(mesh.positions.slice(), new Int32Array(complex.triangles));
    this.dropped = dropped;
    this.tables = tables;
    this.walk = new FanWalk(tables);
    const linker = new Linker(tables, this.walk, rankOf);
    const star = new Star(tables, this.walk, rankOf);
    this[PARTS] = { tables, star, swap: new StarSwap(tables, this.walk, linker, star), rankOf };
    linkAll(linker, complex);
    tables.trim();
  }

  /** x, y, z of each vertex slot, to read. An edit may replace the array. */
  get positions(): Positions {
    return this.tables.positions;
  }

  get vertexCount(): number {
    return this.tables.vertexCount;
  }

  get triangleCount(): number {
    return this.tables.triangleCount;
  }

  /** Of all arrays that grow with the mesh, positions and spare room included. */
  get byteLength(): number {
    return this.tables.byteLength + this.walk.byteLength;
  }

  *vertices(): Generator<number> {
    const { tables } = this;
    for (let vertex = 0; vertex < tables.vertexSlots; vertex++) {
      if (tables.hasVertex(vertex)) yield vertex;
    }
  }

  *triangles(): Generator<number> {
    const { tables } = this;
    for (let triangle = 0; triangle < tables.triangleSlots; triangle++) {
      if (tables.hasTriangle(triangle)) yield triangle;
    }
  }

  /** In the order of the winding. */
  verticesOfTriangle(triangle: number): number[] {
    const { corners } = this.tables;
    return [corners[3 * triangle], corners[3 * triangle + 1], corners[3 * triangle + 2]];
  }

  /** The triangles of a vertex, in the groups that edges at the vertex join. */
  fansOfVertex(vertex: number): number[][] {
    return this.tables.entriesOf(vertex).fans.map((fan) => this.cornersOfFan(fan).map(faceOf));
  }

  trianglesOfVertex(vertex: number): number[] {
    return this.fansOfVertex(vertex).flat();
  }

  /** The far ends of its wires. */
  wiresOfVertex(vertex: number): number[] {
    return this.tables.entriesOf(vertex).wires;
  }

  /** Its neighbours along triangles, then along wires. */
  verticesOfVertex(vertex: number): number[] {
    const { corners } = this.tables;
    const { fans, wires } = this.tables.entriesOf(vertex);
    const neighbours = new Set<number>();
    for (const corner of fans.flatMap((fan) => this.cornersOfFan(fan))) {
      neighbours.add(corners[next(corner)]).add(corners[previous(corner)]);
    }
    return [...neighbours, ...wires];
  }

  /**
   * The triangles on an edge of `triangle`, from that one on, turning about from→to by the
   * right-hand rule. None if the triangle has no such edge.
   */
  trianglesOfEdge(triangle: number, from: number, to: number): number[] {
    const vertices = this.verticesOfTriangle(triangle);
    if (from === to || !vertices.includes(from) || !vertices.includes(to)) return [];
    const first = this.tables.sideTowards((3 * triangle + vertices.indexOf(from)) as Side, to);
    const cycle: number[] = [];
    let side = first;
    do {
      cycle.push(faceOf(side));
      side = this.tables.turn(side, from);
    } while (side !== first);
    return cycle;
  }

  /** Whether the edge from corner 0, 1 or 2 to the next has at most two triangles. */
  isManifoldEdge(triangle: number, corner: number): boolean {
    return !this.tables.isCrowded((3 * triangle + corner) as Side);
  }

  /** Whether it has one fan of manifold edges and no wire, or else no more than two wires. */
  isManifoldVertex(vertex: number): boolean {
    if (!this.tables.isListed(vertex)) return true;
    const { fans, wires } = this.tables.entriesOf(vertex);
    return fans.length === 0 && wires.length <= 2;
  }

  indicators(): Indicators {
    const { tables } = this;
    let [wireEnds, fans, wings] = [0, 0, 0];
    for (let vertex = 0; vertex < tables.vertexSlots; vertex++) {
      if (!tables.isListed(vertex)) continue;
      const entries = tables.entriesOf(vertex);
      wireEnds += entries.wires.length;
      fans += entries.fans.length;
    }
    for (let side = 0 as Side; side < 3 * tables.triangleSlots; side++) {
      if (tables.isCrowded(side)) wings++;
    }
    return { wires: wireEnds / 2, fans, wings };
  }

  /** A copy without the removed vertices and triangles. Wires become lines. */
  toMesh(): Mesh {
    const places = new Uint32Array(this.tables.vertexSlots);
    const positions = this.positions.slice(0, 3 * this.vertexCount);
    const lines = new Growable(new Uint32Array(16));
    const triangles = new Growable(new Uint32Array(3 * this.triangleCount));
    let count = 0;
    for (const vertex of this.vertices()) {
      positions.set(this.positions.subarray(3 * vertex, 3 * vertex + 3), 3 * count);
      places[vertex] = count++;
      for (const end of this.wiresOfVertex(vertex)) if (end < vertex) lines.append([end, vertex]);
    }
    for (const triangle of this.triangles()) triangles.append(this.verticesOfTriangle(triangle));
    const placed = (indices: Growable<Uint32Array>) => indices.view().map((old) => places[old]);
    return createMesh(positions, blocksOf(placed(lines), placed(triangles)));
  }

  private cornersOfFan(start: Side): Side[] {
    this.walk.clear();
    this.walk.addFan(start);
    return Array.from(this.walk.corners.view()) as Side[];
  }
}
