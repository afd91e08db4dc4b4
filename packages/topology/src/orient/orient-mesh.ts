import { countWhere, gatherRows, range, type Mesh } from '@meshpipe/core/internal';
import { CROSSING_WIDTH, RayCaster, cavitiesAmong, findProbes } from './cavities.js';
import { withPatchNotes } from './patch-notes.js';
import { findPatches, type PatchOptions } from './patches.js';
import { turnFaces, turnVertexNormals } from './turn-faces.js';
import { PatchTally, chooseFlips, type OrientReport, type ResolvedPatches } from './winding.js';

export interface WindingOptions {
  /** Whether solids are turned outward. If not, all patches follow most of their faces. */
  readonly outward: boolean;
  /** Whether the faces get the scratch values `PATCH_ID` and `PATCH_TRAITS`. */
  readonly notes?: boolean;
}

/** A point of the mesh, to sum volumes about. */
export const originOf = ({ positions }: Mesh): number[] => [...positions.subarray(0, 3)];

function wholePatches(mesh: Mesh, options: Omit<PatchOptions, 'firstCell'>): ResolvedPatches {
  const { patchOf, parities, values } = findPatches(mesh, { ...options, firstCell: 0 });
  return { patchOf, parities, totals: values };
}

function findCavities(mesh: Mesh, patches: ResolvedPatches, tally: PatchTally): Float64Array {
  if (tally.solids < 2) return new Float64Array(0);
  const patched = { mesh, ...patches };
  const rows = new RayCaster(patched).cast(findProbes(patched, tally.largest));
  const differ = (a: number, b: number, column: number): number =>
    rows[a * CROSSING_WIDTH + column] - rows[b * CROSSING_WIDTH + column];
  const order = range(0, rows.length / CROSSING_WIDTH);
  order.sort((a, b) => differ(a, b, 0) || differ(a, b, 1));
  return cavitiesAmong(gatherRows(rows, CROSSING_WIDTH, order));
}

export function windMesh(
  mesh: Mesh,
  { outward, notes }: WindingOptions,
): { mesh: Mesh; report: OrientReport } {
  const patches = wholePatches(mesh, { origin: outward ? originOf(mesh) : undefined });
  const tally = new PatchTally();
  tally.add(patches.totals);
  const cavities = findCavities(mesh, patches, tally);
  const isOrientable = tally.counts.nonOrientablePatches === 0;
  const agreeing = isOrientable ? undefined : wholePatches(mesh, { keepsClashes: true });
  const flips = chooseFlips(patches, cavities, agreeing);
  const turned = turnVertexNormals(turnFaces(mesh, flips), flips);
  return {
    mesh: notes ? withPatchNotes(turned, patches) : turned,
    report: { flippedFaces: countWhere(flips), ...tally.counts, cavities: cavities.length },
  };
}

/**
 * Winds each patch of faces one way: a closed one outward, or inward if it is a cavity, and an
 * open one as most of its faces were. Patches end at edges that have more than two faces.
 * Normals follow, and the order is kept.
 */
export function orientMesh(mesh: Mesh): { mesh: Mesh; report: OrientReport } {
  return windMesh(mesh, { outward: true });
}
