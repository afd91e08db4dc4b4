import type { CellType } from '@meshpipe/core';

export interface ElementKind {
  readonly type: CellType;
  /** Corner `k` of the cell is node `order[k]` of the element. */
  readonly order: readonly number[];
}

export const ELEMENT_KINDS: readonly ElementKind[] = [
  { type: 'tetra', order: [0, 1, 2, 3] },
  { type: 'tetra10', order: [0, 1, 2, 3, 6, 7, 9, 5, 8, 4] },
  { type: 'triangle', order: [0, 1, 2] },
  // Each further node lies opposite a corner.
  { type: 'triangle6', order: [0, 1, 2, 5, 3, 4] },
];
