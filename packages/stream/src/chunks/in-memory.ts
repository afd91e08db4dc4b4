import { countVertices, numberCells, numberRange, type Mesh } from '@meshpipe/core/internal';
import { soleChunk, type Chunk, type Piece } from './chunk.js';
import { joinPieces } from './join.js';
import { inSourceOrder } from './source-order.js';
import { splitChunk } from './split.js';

/** A mesh with no source is its own. */
export function withNumbers(mesh: Mesh): Mesh {
  if (mesh.vertexNumbers) return mesh;
  return { ...numberCells(mesh), vertexNumbers: numberRange(0, countVertices(mesh)) };
}

/** A mesh in memory as the chunks of a stream. */
export function chunkMesh(mesh: Mesh, chunkSize: number, dimensions?: number): Chunk[] {
  return splitChunk(soleChunk(mesh), { chunkSize, firstFreeKey: 0, dimensions });
}

/** All the pieces of a stream as one mesh; in its source's order, if they carry that. */
export function joinMesh(pieces: readonly Piece[]): Mesh {
  return inSourceOrder(joinPieces(pieces, () => false).mesh).mesh;
}
