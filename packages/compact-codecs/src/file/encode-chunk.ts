// The part of a chunk's coding that needs no other chunk, and so runs on any thread.
import {
  allocateLike,
  boundsOf,
  countCells,
  countVertices,
  gatherRows,
  indicesWhere,
  flagsAt,
  type Bounds,
  type Mesh,
} from '@meshpipe/core/internal';
import { keyOfEachVertex, type Piece } from '@meshpipe/stream/internal/portable';
import { connectivityBounds } from '../cells/bounds.js';
import { encodePiece } from '../piece/encode.js';
import { placeOnGrid, roundToGrid, type Grid } from '../piece/grid.js';
import { inCodingOrder } from '../piece/order.js';
import { byPosition } from './links.js';
import { roundAttributes, type AttributeSteps } from './round-attributes.js';
import { countCollapsedFaces, countInvertedTetrahedra } from './spoiled-cells.js';

/** What is the same for all chunks. */
export interface Plan {
  readonly codec?: string;
  readonly grid?: Grid;
  readonly attributeSteps: AttributeSteps;
  readonly stats?: boolean;
}

export interface EncodedChunk {
  readonly piece: Uint8Array;
  /** The keys that it came with, in the order in which its links list them. */
  readonly keys: Float64Array;
  /** Of the positions that a decoder gets. */
  readonly box: Bounds;
  readonly vertices: number;
  readonly cells: number;
  readonly collapsedFaces: number;
  readonly invertedTetrahedra: number;
  /** In bits. */
  readonly parts: Record<string, number>;
  readonly bounds: Record<string, number>;
}

function onGrid(mesh: Mesh, grid: Grid | undefined) {
  if (!grid) return { positions: mesh.positions, collapsedFaces: 0, invertedTetrahedra: 0 };
  const steps = roundToGrid(mesh.positions, grid);
  const positions = allocateLike(mesh.positions, steps.length);
  placeOnGrid(steps, grid, positions);
  // Points in a line on the grid need not be so as floats, so cells are judged by their steps.
  const exact = new Float64Array(steps);
  return {
    positions,
    collapsedFaces: countCollapsedFaces(mesh, exact),
    invertedTetrahedra: countInvertedTetrahedra(mesh, exact),
  };
}

export function encodeChunk(chunk: Piece, plan: Plan): EncodedChunk {
  const { mesh, shared } = chunk;
  const { codec, grid } = plan;
  const rounded = roundAttributes(mesh, plan.attributeSteps);
  const { bytes, sources, parts } = encodePiece(rounded, { codec, grid, shared });
  const { positions, ...spoiled } = onGrid(mesh, grid);
  const vertices = countVertices(mesh);
  const isShared = gatherRows(flagsAt(shared, vertices), 1, sources);
  const asDecoded = gatherRows(sources, 1, indicesWhere(isShared));
  const listed = gatherRows(asDecoded, 1, byPosition(positions, asDecoded));
  const lead = inCodingOrder(mesh.cells).at(0);
  return {
    piece: bytes,
    keys: gatherRows(keyOfEachVertex(chunk), 1, listed),
    box: boundsOf(positions),
    vertices,
    cells: countCells(mesh),
    ...spoiled,
    parts,
    bounds: plan.stats && lead ? connectivityBounds(lead, vertices) : {},
  };
}
