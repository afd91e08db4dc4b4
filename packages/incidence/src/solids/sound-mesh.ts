// A solver needs solids that are right-handed, and at most two of them at a face.
import {
  countVertices,
  countWhere,
  dimensionOf,
  numberCells,
  reverseCells,
  type Mesh,
} from '@meshpipe/core/internal';
import { hasSolids } from '@meshpipe/geometry/internal';
import { handednessOf } from '../boundary/facets.js';
import { resolveBoundarySettings } from '../boundary/options.js';
import { boundaryOfPiece, pieceSettings, type BoundaryPiece } from '../boundary/piece.js';

export interface TurnedMesh {
  readonly mesh: Mesh;
  /** Solids that were inside out. */
  readonly turnedCells: number;
}

/** Solids with no volume stay as they are. */
export function turnSolids(mesh: Mesh): TurnedMesh {
  let turnedCells = 0;
  const cells = mesh.cells.map((block) => {
    if (dimensionOf(block.type) < 3) return block;
    const { isInverted } = handednessOf(mesh, block);
    turnedCells += countWhere(isInverted);
    return isInverted.includes(1) ? reverseCells(block, isInverted) : block;
  });
  return { mesh: { ...mesh, cells }, turnedCells };
}

/**
 * Pairs the faces of the solids of a piece, as `boundaryOfPiece` does.
 * @throws MeshpipeError if three solids share a face.
 */
export function pairFaces(mesh: Mesh, open: Uint8Array): BoundaryPiece {
  return boundaryOfPiece(mesh, open, pieceSettings(resolveBoundarySettings({}), 3));
}

/** @throws MeshpipeError if three solids share a face. */
export function soundMesh(mesh: Mesh): TurnedMesh {
  if (!hasSolids(mesh)) return { mesh, turnedCells: 0 };
  pairFaces(numberCells(mesh), new Uint8Array(countVertices(mesh)));
  return turnSolids(mesh);
}
