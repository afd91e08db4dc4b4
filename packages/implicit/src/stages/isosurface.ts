import type { Duplex, Readable } from 'node:stream';
import { MeshpipeError, scalarBytes, scalarTypeOf } from '@meshpipe/core/internal';
import {
  Column,
  MIB,
  createSource,
  createStage,
  defineTask,
  runTasks,
  type Chunk,
  type Job,
  type StageOptions,
} from '@meshpipe/stream/internal';
import { BLOCK_CELLS, type Grid } from '../contour/grid.js';
import type { Patch } from '../contour/patch.js';
import type { ScalarField } from '../fields/field.js';
import { patchesOfField, type FieldSurfaceOptions } from '../volumes/isosurface-meshes.js';
import {
  blocksOfVolume,
  contourVolumeBlock,
  resolveLevel,
  type Level,
  type LevelOptions,
  type VolumeBlock,
} from '../volumes/volume-blocks.js';
import { checkVolume, type Volume } from '../volumes/volume.js';
import { assemblePatches } from './assemble.js';

/** A block of noise has some 100,000 triangles. */
const NOISY_BLOCK_BYTES = 24 * MIB;

export const contourImageBlock = defineTask(
  import.meta.url,
  'contourImageBlock',
  ({ grid, block, level }: { grid: Grid; block: VolumeBlock; level: Level }) => ({
    patch: contourVolumeBlock(grid, block, level),
  }),
  () => NOISY_BLOCK_BYTES,
);

async function spoolVolume(job: Job, parts: AsyncIterable<Volume>) {
  let spooled: { grid: Grid; column: Column } | undefined;
  for await (const { size, origin, spacing, values } of parts) {
    spooled ??= { grid: { size, origin, spacing }, column: new Column(job, scalarTypeOf(values)) };
    spooled.column.append(values);
    await job.checkpoint();
  }
  if (!spooled) throw new MeshpipeError('input', 'the volume has no values');
  checkVolume(spooled.grid, spooled.column.rows);
  return spooled;
}

async function* patchesOfVolume(
  job: Job,
  parts: AsyncIterable<Volume>,
  level: Level,
): AsyncGenerator<Patch> {
  const { grid, column } = await spoolVolume(job, parts);
  const rowValues = grid.size
    .slice(1)
    .reduce((count, nodes) => count * Math.min(nodes, BLOCK_CELLS + 1), grid.size[0]);
  const release = job.reserve(2 * rowValues * scalarBytes(column.type), 'a volume this wide');
  async function* inputs() {
    for (const block of blocksOfVolume(grid, (start, end) => column.slice(start, end), level)) {
      if (block) yield { grid, block, level };
      await job.checkpoint();
    }
  }
  for await (const { patch } of runTasks(job, contourImageBlock, inputs())) if (patch) yield patch;
  column.dispose();
  release();
}

/**
 * The triangles of `isosurfaceMesh`, for a volume of any size. It takes the volume in parts, as
 * `readVolume` gives them: each has the whole grid, and the next of the values.
 */
export function isosurface(options: LevelOptions & StageOptions = {}): Duplex {
  const level = resolveLevel(options);
  const whyEmpty = `no value is ${options.inside ?? 'above'} ${level.level}; change --level`;
  return createStage<Volume, Chunk>(options, (parts, job) =>
    assemblePatches(job, patchesOfVolume(job, parts, level), whyEmpty),
  );
}

/** The triangles of `fieldSurfaceMesh` as a stream. The field is called on this thread. */
export function fieldSurface(
  field: ScalarField,
  options: FieldSurfaceOptions & StageOptions,
): Readable {
  const patches = patchesOfField(field, options);
  const whyEmpty = 'the field is negative at no node';
  return createSource(options, (job) => assemblePatches(job, patches, whyEmpty));
}
