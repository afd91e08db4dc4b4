import { blockLength, findBlock, type Mesh } from '@meshpipe/core/internal';

export interface OffendingEdge {
  readonly from: readonly [x: number, y: number];
  readonly to: readonly [x: number, y: number];
  readonly fault: 'nonDelaunay' | 'obtuse';
}

export interface Faults {
  /** Edges that are no segments, and whose two facing angles add up to more than 180°. */
  readonly nonDelaunayEdges: number;
  /** Segments that an obtuse angle faces. */
  readonly obtuseEdges: number;
  /** The first ten of either kind, in the order of their coordinates. */
  readonly offendingEdges: readonly OffendingEdge[];
}

/** The figures of the check are there with `check` or `controlVolumes`. */
export interface VoronoiReport extends Partial<Faults> {
  /** These four are of the cells, and are absent with `controlVolumes`. */
  readonly vertices?: number;
  readonly polygons?: number;
  readonly verticesPerPolygon?: number;
  readonly edgesPerPolygon?: number;
  /** Whether the triangles are fit for the box method: no edge offends. */
  readonly passed?: boolean;
}

const MOST_LISTED = 10;

export const NO_FAULTS: Faults = { nonDelaunayEdges: 0, obtuseEdges: 0, offendingEdges: [] };

export function firstOffenders(edges: OffendingEdge[]): OffendingEdge[] {
  const byPlace = (a: OffendingEdge, b: OffendingEdge): number =>
    a.from[0] - b.from[0] || a.from[1] - b.from[1] || a.to[0] - b.to[0] || a.to[1] - b.to[1];
  return edges.sort(byPlace).slice(0, MOST_LISTED);
}

export function addFaults(a: Faults, b: Faults): Faults {
  return {
    nonDelaunayEdges: a.nonDelaunayEdges + b.nonDelaunayEdges,
    obtuseEdges: a.obtuseEdges + b.obtuseEdges,
    offendingEdges: firstOffenders([...a.offendingEdges, ...b.offendingEdges]),
  };
}

export function checkFigures(faults: Faults): VoronoiReport {
  return { passed: faults.offendingEdges.length === 0, ...faults };
}

export class CellCounter {
  private polygons = 0;
  private edges = 0;

  add(mesh: Mesh): void {
    const block = findBlock(mesh, 'polygon');
    this.polygons += block ? blockLength(block) : 0;
    this.edges += block?.indices.length ?? 0;
  }

  figures(vertices: number): VoronoiReport {
    const { polygons } = this;
    const perPolygon = (count: number): number => (polygons > 0 ? count / polygons : 0);
    const verticesPerPolygon = perPolygon(vertices);
    return { vertices, polygons, verticesPerPolygon, edgesPerPolygon: perPolygon(this.edges) };
  }
}
