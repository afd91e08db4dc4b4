// What a PEMB stores in a packed file. See docs/formats/mpk.md.
import { CELL_TYPES, faceCode } from '@meshpipe/core/internal';
import type { MeshTotals, ValueFields } from '@meshpipe/stream/internal';
import { pembBytes, type PembCounts } from '../arrays.js';

export const STRUCTURE = 'pemb';

/** The faces that one row of `heights` describes. */
export const BLOCK_FACES = 256;

export interface PembFields extends ValueFields {
  readonly embedding: PembCounts;
  /** The embedding's vertices that repeat an earlier one. */
  readonly copies: number;
  /** The halfedges whose neighbour is beyond a cut. */
  readonly seams: number;
  /** Lines and points. */
  readonly looseCells: number;
  readonly cells: MeshTotals['cellCounts'];
  readonly corners: number;
}

/** Faces are typed by their corners, unless all are polygons. */
export function codeOfFace(corners: number, { triangle, quad }: PembFields['cells']): number {
  return triangle || quad ? faceCode(corners) : CELL_TYPES.polygon.code;
}

/** Of the embedding, its indexes, and all that joins it across pinches and cuts. */
export function bitsPerEdge({ embedding, copies, seams }: PembFields): number {
  const edges = embedding.edges - seams / 2;
  return edges && (8 * (pembBytes(embedding) + 12 * copies + 8 * seams)) / edges;
}
