// Scratch values that tell a later step about the patch of each face.
import { NONE, withCellScratch, type Mesh } from '@meshpipe/core/internal';
import { BOUNDARY, FACES, ID, MARKED, PATCH_WIDTH, isClosed } from './patch-columns.js';
import type { ResolvedPatches } from './winding.js';

/** A number that only the faces of one patch have. */
export const PATCH_ID = 'patch';
/** The sum of the bits below that hold for the patch. */
export const PATCH_TRAITS = 'patch traits';

/** Each of its edges has another face, of whatever patch. */
export const SEALED = 1;
export const CLOSED = 2;
/** All its faces have the scratch flag `MARK`. */
export const ALL_MARKED = 4;

export function withPatchNotes(mesh: Mesh, { patchOf, totals }: ResolvedPatches): Mesh {
  const ids = new Float64Array(patchOf.length);
  const traits = new Uint8Array(patchOf.length);
  for (let cell = 0; cell < patchOf.length; cell++) {
    if (patchOf[cell] === NONE) continue;
    const row = patchOf[cell] * PATCH_WIDTH;
    ids[cell] = totals[row + ID];
    traits[cell] =
      (totals[row + BOUNDARY] === 0 ? SEALED : 0) |
      (isClosed(totals, row) ? CLOSED : 0) |
      (totals[row + MARKED] === totals[row + FACES] ? ALL_MARKED : 0);
  }
  return withCellScratch(withCellScratch(mesh, PATCH_ID, ids), PATCH_TRAITS, traits);
}
