import { addFields } from '@meshpipe/core/internal';

/** What is counted in each piece of a mesh, and adds up. */
const NO_COUNTS = {
  triangles: 0,
  regions: 0,
  polygons: 0,
  nonSimpleRegions: 0,
  barrierTips: 0,
  pinches: 0,
  nonManifoldEdges: 0,
  turnedTriangles: 0,
  flatTriangles: 0,
  droppedTriangles: 0,
};

export const NO_SECONDS = { adjacency: 0, label: 0, traversal: 0, repair: 0 };

type Phase = keyof typeof NO_SECONDS;

export interface Tally {
  readonly counts: Readonly<typeof NO_COUNTS>;
  readonly seconds: Readonly<Record<Phase, number>>;
  readonly mostTipsInRegion: number;
  /** The attributes whose borders and seams were kept. */
  readonly guarded: readonly string[];
}

export const EMPTY_TALLY: Tally = {
  counts: NO_COUNTS,
  seconds: NO_SECONDS,
  mostTipsInRegion: 0,
  guarded: [],
};

export interface PolygonizeReport {
  readonly vertices: number;
  readonly triangles: number;
  /** Terminal-edge regions, before their repair. */
  readonly regions: number;
  readonly polygons: number;
  readonly verticesPerPolygon: number;
  readonly trianglesPerPolygon: number;
  readonly edgesPerPolygon: number;
  readonly nonSimpleRegions: number;
  /** Vertices with exactly one frontier edge, before the repair. */
  readonly barrierTips: number;
  readonly mostTipsInRegion: number;
  /** Cuts of pieces that touched themselves without a tip. */
  readonly pinches: number;
  /** Each cut promotes one edge to a frontier, and adds one polygon. */
  readonly promotedEdges: number;
  /** Edges with more than one triangle on a side. */
  readonly nonManifoldEdges: number;
  /** Those that were clockwise. */
  readonly turnedTriangles: number;
  /** Those without area. */
  readonly flatTriangles: number;
  /** Those that repeat a vertex. No other figure counts them. */
  readonly droppedTriangles: number;
  /** Summed over the threads. */
  readonly seconds: Readonly<Record<Phase, number>>;
}

export function addTallies(a: Tally, b: Tally): Tally {
  return {
    counts: addFields(a.counts, b.counts),
    seconds: addFields(a.seconds, b.seconds),
    mostTipsInRegion: Math.max(a.mostTipsInRegion, b.mostTipsInRegion),
    guarded: [...new Set([...a.guarded, ...b.guarded])],
  };
}

export function createReport(tally: Tally, vertices: number): PolygonizeReport {
  const { triangles, regions, polygons, nonSimpleRegions, barrierTips, pinches, ...faults } =
    tally.counts;
  const perPolygon = (count: number): number => (polygons > 0 ? count / polygons : 0);
  return {
    vertices,
    triangles,
    regions,
    polygons,
    verticesPerPolygon: perPolygon(vertices),
    trianglesPerPolygon: perPolygon(triangles),
    edgesPerPolygon: perPolygon(triangles + 2 * polygons),
    nonSimpleRegions,
    barrierTips,
    mostTipsInRegion: tally.mostTipsInRegion,
    pinches,
    promotedEdges: polygons - regions,
    ...faults,
    seconds: tally.seconds,
  };
}

/** Below this many, labels that part every triangle are no surprise. */
const FEW_TRIANGLES = 16;

export function warningsOf({ counts, guarded }: Tally): string[] {
  const { triangles, polygons, nonManifoldEdges, flatTriangles, droppedTriangles } = counts;
  const isUnmerged = triangles > FEW_TRIANGLES && polygons === triangles && guarded.length > 0;
  return [
    nonManifoldEdges > 0 &&
      `${nonManifoldEdges} edges have more than one triangle on a side; no polygon crosses them`,
    flatTriangles > 0 && `${flatTriangles} triangles have no area, so some polygons may have none`,
    droppedTriangles > 0 && `${droppedTriangles} triangles repeat a vertex and were left out`,
    isUnmerged &&
      `no two triangles were joined; if their labels differ, try --ignore ${guarded.join()}`,
  ].filter((warning) => warning !== false);
}
