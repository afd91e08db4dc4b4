import type { Positions } from '@meshpipe/core';

/** A rectangle of quads. Its vertices run from (0, 0) to (`columns`, `rows`). */
export interface Patch {
  readonly columns: number;
  readonly rows: number;
}

/** A vertex of a patch. */
export interface Site {
  readonly patch: number;
  readonly column: number;
  readonly row: number;
}

/** The quads of a patch from a site on. */
export interface Window extends Site, Patch {}

/** Patches sewn together at their rims. Columns, rows and the outward normal are right-handed. */
export interface Surface {
  readonly patches: readonly Patch[];
  /** Whether a patch is sewn to itself. */
  readonly wraps?: boolean;
  /** Writes a window's vertices row by row. A vertex gets the same bits in every window. */
  place(window: Window, positions: Positions): void;
  /** Every site that is the same vertex as one on a rim, itself included. */
  twinsOf?(site: Site): readonly Site[];
}
