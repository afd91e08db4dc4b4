import type { Bounds, Point } from '@meshpipe/core/internal';
import type { Counts } from './census.js';
import type { Layout } from './layout.js';
import type { Settings } from './options.js';

export interface RepairLabelsReport {
  readonly attribute: string;
  /** Of the input. */
  readonly singularVertices: number;
  /** Where the mesh itself is not a manifold. They are skipped. */
  readonly nonManifoldVertices: number;
  /** Cells of the input that are still there, with another label. */
  readonly relabelledCells: number;
  readonly addedVertices: number;
  /** The singular vertices that were left to annealing. */
  readonly annealedVertices: number;
  /** The share of the area or volume whose label has changed, from 0 to 1. */
  readonly changedVolume: number;
  /** The RMS distance between the labels' boundaries before and after, over the diagonal. */
  readonly boundaryDistance?: number;
  readonly singularVerticesLeft: number;
  readonly firstSingularVertexLeft?: Point;
  readonly fillingCells: number;
  /** The label of the filling cells, if there are any. */
  readonly fillingLabel?: number;
}

/** What a repair did. */
export interface Work {
  readonly relabelledCells: number;
  readonly addedVertices: number;
  readonly annealedVertices: number;
  readonly fillingCells: number;
  /** Not yet as a share. */
  readonly changedVolume: number;
  readonly boundaryDistance?: number;
  /** Needed only if singular vertices are left. */
  readonly after?: Counts;
}

export function noWork({ distance }: Settings): Work {
  const counts = { relabelledCells: 0, addedVertices: 0, annealedVertices: 0, fillingCells: 0 };
  return { ...counts, changedVolume: 0, boundaryDistance: distance ? 0 : undefined };
}

/** The next above those in use. */
export function fillingLabelOf({ labels }: Counts): number {
  return Math.floor(labels.at(-1)?.label ?? 0) + 1;
}

export function reportRepair(layout: Layout, before: Counts, work: Work): RepairLabelsReport {
  const volume = before.labels.reduce((sum, figures) => sum + figures.volume, 0);
  return {
    attribute: layout.attribute,
    singularVertices: before.singularVertices,
    nonManifoldVertices: before.nonManifoldVertices,
    relabelledCells: work.relabelledCells,
    addedVertices: work.addedVertices,
    annealedVertices: work.annealedVertices,
    changedVolume: volume > 0 ? work.changedVolume / volume : 0,
    boundaryDistance: work.boundaryDistance,
    singularVerticesLeft: work.after?.singularVertices ?? 0,
    firstSingularVertexLeft: work.after?.firstSingularVertex,
    fillingCells: work.fillingCells,
    fillingLabel: work.fillingCells > 0 ? fillingLabelOf(before) : undefined,
  };
}

export interface Circumstances {
  readonly layout: Layout;
  readonly bounds: Bounds;
  readonly hasCornerAttributes: boolean;
}

/** Why no point may be added to this mesh, whether it is Delaunay or not. */
export function obstacleToInsertion(circumstances: Circumstances): string | undefined {
  const { layout, bounds, hasCornerAttributes } = circumstances;
  if (layout.type === 'triangle' && bounds.min[2] < bounds.max[2]) return 'is not flat in z';
  return hasCornerAttributes ? 'has attributes on corners' : undefined;
}

/** The settings without what the survey of the input rules out. */
export function settingsFor(asked: Settings, before: Counts): Settings {
  return { ...asked, insert: asked.insert && before.isDelaunay };
}

/** What was asked for and not done. REP1 misses its points only where relabelling has failed. */
export function warningsOf(
  asked: Settings,
  before: Counts,
  obstacle: string | undefined,
  { annealedVertices }: Work,
): string[] {
  const warnings: string[] = [];
  const skipped = before.nonManifoldVertices;
  if (skipped > 0) {
    warnings.push(
      `the mesh itself is not a manifold at ${skipped} of its vertices, which are skipped`,
    );
  }
  const wanted = asked.method === 'rep2' ? before.singularVertices : annealedVertices;
  if (asked.insert && !before.isDelaunay && wanted > 0) {
    warnings.push(`no points are added, because the mesh ${obstacle ?? 'is not Delaunay'}`);
  }
  return warnings;
}
