import type { Readable } from 'node:stream';
import { validateMesh, type Mesh } from '@meshpipe/core';
import type { Chunk } from './chunks/chunk.js';
import { chunkMesh, joinMesh, withNumbers } from './chunks/in-memory.js';
import type { StageOptions } from './job.js';
import type { Sequence } from './sequences.js';
import { createSource } from './stage.js';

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
  return joinMesh(pieces);
}
