// Edgebreaker spells a closed manifold with a letter for each triangle (B, A, X), which it enters
// across B→A. The left edge is A→X and the right one X→B. A component's first triangle is an S.

/** X is new. Go right. */
export const C = 0;
/** The triangle on the right is done. Go left. */
export const R = 1;
/** The one on the left is done. Go right. */
export const L = 2;
/** Neither is done. Go right, and later left. */
export const S = 3;
/** Both are done. */
export const E = 4;
export const LETTERS = 5;

export interface Clers {
  readonly letters: Uint8Array;
  /**
   * For each S whose second branch was reached from its first: its waiting edge, and the edge that
   * lies against it. There are two of these for each handle of the surface.
   */
  readonly handles: Map<number, number>;
}
