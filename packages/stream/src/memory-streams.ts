import type { Readable } from 'node:stream';
import {
  countVertices,
  numberCells,
  numberRange,
  validateMesh,
  type Mesh,
} from '@meshpipe/core/internal';
import { soleChunk, type Chunk } from './chunks/chunk.js';
import { joinPieces } from './chunks/join.js';
import { inSourceOrder } from './chunks/source-order.js';
import { splitChunk } from './chunks/split.js';
import type { StageOptions } from './job.js';
import type { Sequence } from './sequences.js';
import { createSource } from './stage.js';

/** A mesh with no source is its own. */
function withNumbers(mesh: Mesh): Mesh {
  if (mesh.vertexNumbers) return mesh;
  return { ...numberCells(mesh), vertexNumbers: numberRange(0, countVertices(mesh)) };
}

/** A mesh in memory as the chunks of a stream. */
export function chunkMesh(mesh: Mesh, chunkSize: number, dimensions?: number): Chunk[] {
  return splitChunk(soleChunk(mesh), { chunkSize, firstFreeKey: 0, dimensions });
}

/** A stream of a mesh that is already in memory. It carries the mesh's order, as a file's does. */
export function streamMesh(mesh: Mesh, options: StageOptions = {}): Readable {
  validateMesh(mesh);
  return createSource(options, async function* (job) {
    yield* chunkMesh(withNumbers(mesh), job.chunkSize);
  });
}

/** A stream as one mesh in memory, whatever its size; in its source's order, if it carries that. */
export async function gatherMesh(chunks: Sequence<Chunk>): Promise<Mesh> {
  const pieces: Chunk[] = [];
  for await (const chunk of chunks) pieces.push(chunk);
  return inSourceOrder(joinPieces(pieces, () => false).mesh).mesh;
}
