import type { Readable } from 'node:stream';
import { validateMesh, type Mesh } from '@meshpipe/core';
import { chunkMesh } from './drivers/whole.js';
import type { StageOptions } from './job.js';
import { createSource } from './stage.js';

/** A stream of a mesh that is already in memory. `gatherMesh` is its inverse. */
export function streamMesh(mesh: Mesh, options: StageOptions = {}): Readable {
  validateMesh(mesh);
  return createSource(options, async function* (job) {
    yield* chunkMesh(mesh, job.chunkSize);
  });
}
