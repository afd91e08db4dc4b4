import type { Blueprint } from '../blueprint.js';
import { heightField } from '../lattice/height-field.js';
import { patchFor } from '../lattice/sizes.js';

/** The unit square at z = 0. */
export function grid(cells: number): Blueprint {
  return heightField(patchFor(cells));
}
