import { MeshpipeError } from '@meshpipe/core';

/** A constant, because the chunk size may change a result and the machine must not. */
export const DEFAULT_CHUNK_SIZE = 65_536;
export const LEAST_CHUNK_SIZE = 256;

export function resolveChunkSize(chunkSize = DEFAULT_CHUNK_SIZE): number {
  if (!Number.isInteger(chunkSize) || chunkSize < LEAST_CHUNK_SIZE) {
    throw new MeshpipeError(
      'usage',
      `--chunk-size must be a whole number from ${LEAST_CHUNK_SIZE}, not ${chunkSize}`,
    );
  }
  return chunkSize;
}
