import type { Blueprint } from '../blueprint.js';
import { heightField } from '../lattice/height-field.js';
import { patchFor, sideFor } from '../lattice/sizes.js';

/** The unit square at z = 0, with sides that may differ in their cells so as to meet the count. */
export function grid(cells: number): Blueprint {
  return heightField(patchFor(cells));
}

/** The same as equal squares of two triangles each. */
export function square(cells: number): Blueprint {
  const side = sideFor(cells / 2, 2);
  return heightField({ columns: side, rows: side });
}
