// Which faces to turn over, given the totals of their patches.
import { NONE, countBelow } from '@meshpipe/core/internal';
import {
  BOUNDARY,
  FACES,
  ID,
  PATCH_WIDTH,
  TWISTED,
  VOLUME,
  VOTES,
  isSolid,
} from './patch-columns.js';

export interface OrientReport {
  readonly flippedFaces: number;
  /** Sets of faces that are joined across edges with exactly two. */
  readonly patches: number;
  /** The patches that enclose no volume, and keep the winding of most of their faces. */
  readonly openPatches: number;
  readonly cavities: number;
  readonly nonOrientablePatches: number;
  readonly boundaryEdges: number;
}

/** The cells of a mesh or a chunk, and the totals of their whole patches. */
export interface ResolvedPatches {
  readonly patchOf: Int32Array;
  /** 1 for each face that is wound against the first of its whole patch. */
  readonly parities: Uint8Array;
  readonly totals: Float64Array;
}

/** Sums the totals of all patches, as they come. */
export class PatchTally {
  readonly counts = { patches: 0, openPatches: 0, nonOrientablePatches: 0, boundaryEdges: 0 };
  solids = 0;
  /** The id of the solid patch of greatest volume. */
  largest = NONE;
  private largestVolume = 0;

  add(totals: Float64Array): void {
    const { counts } = this;
    for (let row = 0; row < totals.length; row += PATCH_WIDTH) {
      counts.patches++;
      counts.nonOrientablePatches += totals[row + TWISTED];
      counts.boundaryEdges += totals[row + BOUNDARY];
      if (isSolid(totals, row)) this.addSolid(totals[row + ID], Math.abs(totals[row + VOLUME]));
      else counts.openPatches++;
    }
  }

  private addSolid(id: number, volume: number): void {
    this.solids++;
    if (volume <= this.largestVolume) return;
    this.largest = id;
    this.largestVolume = volume;
  }
}

/** Whether a patch must be wound against its first face. */
function isInsideOut(totals: Float64Array, row: number, cavities: Float64Array): boolean {
  if (!isSolid(totals, row)) return totals[row + VOTES] < 0;
  const isCavity = cavities[countBelow(cavities, totals[row + ID])] === totals[row + ID];
  return totals[row + VOLUME] > 0 === isCavity;
}

/**
 * 1 for each face to turn over.
 * @param cavities Their ids, ascending.
 * @param agreeing The patches that end where the winding changes, if any patch is not orientable.
 * One that hangs together even so is left alone: flips would only move its seam.
 */
export function chooseFlips(
  { patchOf, parities, totals }: ResolvedPatches,
  cavities: Float64Array,
  agreeing?: ResolvedPatches,
): Uint8Array {
  const turns = new Uint8Array(totals.length / PATCH_WIDTH);
  for (let patch = 0; patch < turns.length; patch++) {
    turns[patch] = Number(isInsideOut(totals, patch * PATCH_WIDTH, cavities));
  }
  const flips = new Uint8Array(patchOf.length);
  for (let cell = 0; cell < flips.length; cell++) {
    if (patchOf[cell] === NONE) continue;
    const row = patchOf[cell] * PATCH_WIDTH;
    const isSettled =
      totals[row + TWISTED] === 1 &&
      agreeing?.totals[agreeing.patchOf[cell] * PATCH_WIDTH + FACES] === totals[row + FACES];
    if (!isSettled) flips[cell] = parities[cell] ^ turns[patchOf[cell]];
  }
  return flips;
}
