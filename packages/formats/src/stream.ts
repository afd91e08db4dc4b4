import { dirname } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { Job, createSink, createSource, type StageOptions } from '@meshpipe/stream/internal';
import { asChunks, openMesh, type OpenOptions } from './open.js';
import { formatNamed } from './registry.js';
import { destinationOf, saveMesh, type SaveOptions, type WriteReport } from './save.js';
import type { ReadVolumeOptions } from './volume/image.js';

export { openPacked, type PackedFile } from './mpk/open-packed.js';
export type { FaceAnswer, VertexAnswer, VertexFan } from '@meshpipe/stream/internal';
export type { ReadVolumeOptions };
export type { WriteReport };

export interface ReadOptions extends StageOptions, OpenOptions {}

export interface WriteOptions extends StageOptions, SaveOptions {
  /** Gets what was written, once it is whole. */
  readonly onReport?: (report: WriteReport) => void;
}

export interface ConvertOptions extends ReadOptions, WriteOptions {}

/** The chunks of a file, or of a stream of bytes, in any known format, gzipped or not. */
export function readMesh(input: string | Readable, options: ReadOptions = {}): Readable {
  if (options.from !== undefined) formatNamed(options.from, '--from');
  return createSource(options, async function* (job) {
    yield* asChunks(job, await openMesh(job, input, options));
  });
}

/**
 * A raw or VTK image volume in parts, for `isosurface`. Each has the `size`, `origin` and `spacing`
 * of the whole, and the next of its `values`.
 */
export function readVolume(
  input: string | Readable,
  options: ReadVolumeOptions & StageOptions = {},
): Readable {
  return createSource(options, async function* (job) {
    const { volumeParts } = await import('./volume/read.js');
    yield* volumeParts(job, input, options);
  });
}

/** Writes chunks to a file, which appears only when it is whole, or to a stream, which it ends. */
export function writeMesh(output: string | Writable, options: WriteOptions = {}): Writable {
  const destination = destinationOf(output, options);
  return createSink(options, async (chunks, job) => {
    const report = await saveMesh(job, destination, () => ({ chunks }));
    options.onReport?.(report);
  });
}

/** Like `readMesh` into `writeMesh`, and faster between files, because it cuts no chunks. */
export async function convertMesh(
  input: string | Readable,
  output: string | Writable,
  options: ConvertOptions = {},
): Promise<WriteReport> {
  const assetFolder =
    options.assetFolder ?? (typeof input === 'string' ? dirname(input) : undefined);
  const destination = destinationOf(output, { ...options, assetFolder });
  const report = await Job.run(options, (job) =>
    saveMesh(job, destination, () => openMesh(job, input, options)),
  );
  options.onReport?.(report);
  return report;
}
