import { MeshpipeError, addFields } from '@meshpipe/core/internal';
import type { Settings } from './options.js';

/** What is counted in each piece of a mesh, and adds up. */
export const NO_COUNTS = {
  tetrahedra: 0,
  boundaryFaces: 0,
  regions: 0,
  polyhedra: 0,
  singleTetrahedra: 0,
  barrierFaces: 0,
  regionsWithBarriers: 0,
  barrierTips: 0,
  pinches: 0,
  nonSimplePolyhedra: 0,
  lostEdges: 0,
  lostVertices: 0,
  foldedFaces: 0,
  turnedTetrahedra: 0,
  flatTetrahedra: 0,
  droppedTetrahedra: 0,
};

/** Counts that the report has in another form, or not always. */
export const NO_EXTRAS = {
  /** An inner face has two. */
  faceSides: 0,
  edges: 0,
  usedVertices: 0,
  convexPolyhedra: 0,
  starShapedPolyhedra: 0,
  secondOrder: 0,
  otherSolids: 0,
  otherCells: 0,
};

export const NO_SECONDS = { adjacency: 0, label: 0, traversal: 0, repair: 0, output: 0 };

export interface Tally {
  readonly counts: Readonly<typeof NO_COUNTS>;
  readonly extras: Readonly<typeof NO_EXTRAS>;
  readonly seconds: Readonly<typeof NO_SECONDS>;
  readonly mostTetrahedra: number;
  /** The attributes whose borders and seams were kept. */
  readonly guarded: readonly string[];
}

export const EMPTY_TALLY: Tally = {
  counts: NO_COUNTS,
  extras: NO_EXTRAS,
  seconds: NO_SECONDS,
  mostTetrahedra: 0,
  guarded: [],
};

export interface PolyhedralizeReport {
  readonly vertices: number;
  /** Of the tetrahedra. Only with `stats`. */
  readonly edges?: number;
  /** Of the tetrahedra. */
  readonly faces: number;
  readonly tetrahedra: number;
  /** Faces with one tetrahedron. */
  readonly boundaryFaces: number;
  /** Terminal-face regions, before their repair. */
  readonly regions: number;
  readonly polyhedra: number;
  /** The faces that are kept. A shared one counts once. */
  readonly polyhedronFaces: number;
  /** How many fewer cells there are, as a share of the tetrahedra. */
  readonly reduction: number;
  readonly tetrahedraPerPolyhedron: number;
  readonly mostTetrahedraInPolyhedron: number;
  /** Polyhedra of one tetrahedron. */
  readonly singleTetrahedra: number;
  readonly singleTetrahedraPerPolyhedron: number;
  readonly barrierFaces: number;
  readonly regionsWithBarriers: number;
  readonly regionsWithBarriersPerPolyhedron: number;
  /** Edges with exactly one frontier, before the repair. */
  readonly barrierTips: number;
  /** Cuts of cells that still touched themselves after those at the tips. */
  readonly pinches: number;
  /** Each cut promotes one face to a frontier, and adds one polyhedron. */
  readonly promotedFaces: number;
  /** Those that touch themselves. The full repair leaves none. */
  readonly nonSimplePolyhedra: number;
  /** Those that are on no face once the barriers are dropped. */
  readonly lostEdges: number;
  readonly lostVertices: number;
  /** Faces with both their tetrahedra on one side. */
  readonly foldedFaces: number;
  /** Those that were inverted. */
  readonly turnedTetrahedra: number;
  /** Those without volume. */
  readonly flatTetrahedra: number;
  /** Those that repeat a vertex. No other figure counts them. */
  readonly droppedTetrahedra: number;
  /** Only with `stats` or `markShapes`. */
  readonly convexPolyhedra?: number;
  /** Those whose kernel is not empty. Only with `stats` or `markShapes`. */
  readonly starShapedPolyhedra?: number;
  /** The counts of the tetrahedra's dual, unclipped. Only with `stats`. */
  readonly voronoi?: Readonly<Record<'cells' | 'faces' | 'edges' | 'vertices', number>>;
  /** Summed over the threads. */
  readonly seconds: Readonly<typeof NO_SECONDS>;
}

export function addTallies(a: Tally, b: Tally): Tally {
  return {
    counts: addFields(a.counts, b.counts),
    extras: addFields(a.extras, b.extras),
    seconds: addFields(a.seconds, b.seconds),
    mostTetrahedra: Math.max(a.mostTetrahedra, b.mostTetrahedra),
    guarded: [...new Set([...a.guarded, ...b.guarded])],
  };
}

export function createReport(
  { counts, extras, seconds, mostTetrahedra }: Tally,
  vertices: number,
  { stats, markShapes }: Settings,
): PolyhedralizeReport {
  const { tetrahedra, boundaryFaces, regions, polyhedra, ...rest } = counts;
  const { edges, usedVertices, convexPolyhedra, starShapedPolyhedra } = extras;
  const faces = (4 * tetrahedra + boundaryFaces) / 2;
  const perPolyhedron = (count: number): number => (polyhedra > 0 ? count / polyhedra : 0);
  const voronoi = { cells: usedVertices, faces: edges, edges: faces, vertices: tetrahedra };
  return {
    vertices,
    ...(stats && { edges }),
    faces,
    tetrahedra,
    boundaryFaces,
    regions,
    polyhedra,
    polyhedronFaces: (extras.faceSides + boundaryFaces) / 2,
    reduction: tetrahedra > 0 ? 1 - polyhedra / tetrahedra : 0,
    tetrahedraPerPolyhedron: perPolyhedron(tetrahedra),
    mostTetrahedraInPolyhedron: mostTetrahedra,
    singleTetrahedraPerPolyhedron: perPolyhedron(counts.singleTetrahedra),
    regionsWithBarriersPerPolyhedron: perPolyhedron(counts.regionsWithBarriers),
    promotedFaces: polyhedra - regions,
    ...rest,
    ...((stats || markShapes) && { convexPolyhedra, starShapedPolyhedra }),
    ...(stats && { voronoi }),
    seconds,
  };
}

/** Refuses a mesh that has cells, but no tetrahedra. */
export function checkHasTetrahedra({ counts, extras }: Tally): void {
  if (counts.tetrahedra + counts.droppedTetrahedra > 0 || extras.otherCells === 0) return;
  const advice = 'give it tetrahedra, or points to tetrahedralize';
  throw new MeshpipeError('input', `the mesh has no tetrahedra to join; ${advice}`);
}

/** Below this many, labels that part every tetrahedron are no surprise. */
const FEW_TETRAHEDRA = 16;

export function warningsOf({ counts, extras, guarded }: Tally): string[] {
  const { tetrahedra, polyhedra, turnedTetrahedra, flatTetrahedra, droppedTetrahedra } = counts;
  const { foldedFaces, nonSimplePolyhedra, lostEdges, lostVertices } = counts;
  const { secondOrder, otherSolids } = extras;
  const isUnmerged = tetrahedra > FEW_TETRAHEDRA && polyhedra === tetrahedra && guarded.length > 0;
  return [
    turnedTetrahedra > 0 && `inverted tetrahedra have been turned: ${turnedTetrahedra}`,
    foldedFaces > 0 &&
      `${foldedFaces} faces have both their tetrahedra on one side, so cells overlap there`,
    flatTetrahedra > 0 &&
      `${flatTetrahedra} tetrahedra have no volume, so some polyhedra may have none`,
    droppedTetrahedra > 0 && `${droppedTetrahedra} tetrahedra repeat a vertex and were left out`,
    secondOrder > 0 &&
      `${secondOrder} second-order tetrahedra were joined by their corners; their other nodes are in no polyhedron`,
    otherSolids > 0 && `${otherSolids} solids are no tetrahedra, and stay as they are`,
    lostEdges > 0 &&
      `without the barriers, ${lostEdges} edges and ${lostVertices} vertices are on no face`,
    nonSimplePolyhedra > 0 &&
      `${nonSimplePolyhedra} polyhedra touch themselves; --repair full cuts them`,
    isUnmerged &&
      `no two tetrahedra were joined; if their labels differ, try --ignore ${guarded.join()}`,
  ].filter((warning) => warning !== false);
}
