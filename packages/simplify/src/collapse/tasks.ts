import { countVertices } from '@meshpipe/core';
import { defineTask, type RoundInput, type RoundOutput } from '@meshpipe/stream/internal';
import type { Settings } from '../options.js';
import { countTriangles } from '../report.js';
import { decimate, surveyCosts } from './decimate.js';
import type { Limits } from './orders.js';

/** The topology, the queue, the quadrics and the result, with as much again for each attribute. */
export function decimationBytes(vertices: number, triangles: number, meshBytes: number): number {
  return 150 * vertices + 70 * triangles + 4 * meshBytes;
}

function memoryOf({ mesh }: RoundInput<unknown>, inputBytes: number): number {
  return decimationBytes(countVertices(mesh), countTriangles(mesh), inputBytes);
}

export const surveyChunk = defineTask(
  import.meta.url,
  'surveyChunk',
  ({ mesh, locked, options }: RoundInput<Settings>) => surveyCosts(mesh, options, locked),
  memoryOf,
);

export interface ChunkOrder {
  readonly settings: Settings;
  readonly limits: Limits;
}

/** Its outcome is the largest error. */
export const decimateChunk = defineTask(
  import.meta.url,
  'decimateChunk',
  ({ mesh, locked, options }: RoundInput<ChunkOrder>): RoundOutput<number> => {
    const { error, ...result } = decimate(mesh, options.settings, options.limits, locked);
    const changes = countTriangles(mesh) - countTriangles(result.mesh);
    return { ...result, changes, outcome: error };
  },
  memoryOf,
);
