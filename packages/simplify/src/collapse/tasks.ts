import { countVertices, type Mesh } from '@meshpipe/core';
import { QUADRIC_SIZE } from '@meshpipe/geometry/internal';
import { defineTask, type RoundInput, type RoundOutput } from '@meshpipe/stream/internal';
import { decimateByNormals, surveyAngles } from '../normal/decimate.js';
import type { Settings } from '../options.js';
import { countTriangles } from '../report.js';
import { decimate, surveyCosts } from './decimate.js';
import { FIELD_WEIGHTS } from './field-quadrics.js';
import type { Limits } from './orders.js';

/** The topology, the queue, the quadrics, the copies of the attributes, and the result. */
export function decimationBytes(vertices: number, triangles: number, meshBytes: number): number {
  return 150 * vertices + 70 * triangles + 4 * meshBytes;
}

/** For each triangle: the butterfly edges, the index that numbers them, and the normals. */
const BUTTERFLY_BYTES = 170;

/** A quadric and four numbers for each channel, in the working copy and in the result. */
function fieldBytes({ vertexAttributes, cells }: Mesh): number {
  const channels = [...vertexAttributes, ...cells.flatMap((block) => block.cornerAttributes)]
    .filter(({ name }) => FIELD_WEIGHTS.has(name))
    .reduce((sum, { size }) => sum + size, 0);
  return channels === 0 ? 0 : 2 * 8 * (QUADRIC_SIZE + 4 * channels);
}

function memoryOf(mesh: Mesh, { method }: Settings, inputBytes: number): number {
  const vertices = countVertices(mesh);
  const triangles = countTriangles(mesh);
  const ofMethod = method === 'normal' ? BUTTERFLY_BYTES * triangles : vertices * fieldBytes(mesh);
  return decimationBytes(vertices, triangles, inputBytes) + ofMethod;
}

export const surveyChunk = defineTask(
  import.meta.url,
  'surveyChunk',
  ({ mesh, locked, options }: RoundInput<Settings>) => {
    const survey = options.method === 'normal' ? surveyAngles : surveyCosts;
    return survey(mesh, options, locked);
  },
  ({ mesh, options }, inputBytes) => memoryOf(mesh, options, inputBytes),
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
    const { settings, limits } = options;
    const kernel = settings.method === 'normal' ? decimateByNormals : decimate;
    const { error, ...result } = kernel(mesh, settings, limits, locked);
    const changes = countTriangles(mesh) - countTriangles(result.mesh);
    return { ...result, changes, outcome: error };
  },
  ({ mesh, options }, inputBytes) => memoryOf(mesh, options.settings, inputBytes),
);
