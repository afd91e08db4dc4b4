import { createWriteStream, statSync } from 'node:fs';
import type { Writable } from 'node:stream';
import { finished } from 'node:stream/promises';
import type { Job, Sequence } from '@meshpipe/stream/internal';
import { AtomicFile } from './atomic-file.js';
import { systemFailure, unlessAborted } from './failures.js';

/** Names for a descriptor that is already open. Renaming over its file would bypass it. */
const DESCRIPTOR_PATH = /^\/(dev\/(stdout|stderr|fd\/\d+)|proc\/\w+\/fd\/\d+)$/;

const descriptorOf = (stream: Writable): unknown => (stream as { fd?: unknown }).fd;

export function nameOfOutput(target: string | Writable): string {
  if (typeof target === 'string') return target;
  const { path } = target as { path?: unknown };
  if (typeof path === 'string') return path;
  return descriptorOf(target) === 1 ? 'standard output' : 'the output';
}

async function writeStream(job: Job, stream: Writable, parts: Sequence<Uint8Array>): Promise<void> {
  const isStandard = descriptorOf(stream) === 1 || descriptorOf(stream) === 2;
  // Any other stream may keep a part after it has called back.
  const isDirect = descriptorOf(stream) !== undefined;
  const settle = (step: Promise<unknown>): Promise<unknown> =>
    unlessAborted(
      job.signal,
      step.catch((error: unknown) => {
        throw systemFailure('write', nameOfOutput(stream), stream.errored ?? error);
      }),
    );
  // Errors come through the callbacks. The event may follow them, so the listener stays then.
  const ignore = (): void => undefined;
  stream.on('error', ignore);
  let isWhole = false;
  const release = job.defer(() => isWhole || isStandard || stream.destroy());
  try {
    for await (const part of parts) {
      const written = new Promise<void>((resolve, reject) => {
        stream.write(isDirect ? part : Buffer.from(part), (error) =>
          error ? reject(error) : resolve(),
        );
      });
      await settle(written);
    }
    if (!isStandard) await settle(finished(stream.end(), { readable: false }));
    isWhole = true;
    stream.off('error', ignore);
  } finally {
    release();
  }
}

/**
 * Writes any file. It gets its name only when it is whole, so a failure leaves the old one as it
 * was. A device, a FIFO or a stream is written as it is; a stream is ended unless it is standard
 * output. The target is opened before the first part is asked for, so a bad path fails at once.
 */
export async function writeOutput(
  job: Job,
  target: string | Writable,
  parts: Sequence<Uint8Array>,
): Promise<void> {
  if (typeof target !== 'string') return writeStream(job, target, parts);
  const attempt = <T>(call: () => T): T => {
    job.signal.throwIfAborted();
    try {
      return call();
    } catch (error) {
      throw systemFailure('write', target, error);
    }
  };
  const old = attempt(() => statSync(target, { throwIfNoEntry: false }));
  if (old?.isDirectory()) throw systemFailure('write', target, { code: 'EISDIR' });
  if (old && (!old.isFile() || DESCRIPTOR_PATH.test(target))) {
    return writeStream(job, createWriteStream(target, { flags: 'a' }), parts);
  }
  const file = attempt(() => new AtomicFile(job, target));
  try {
    for await (const part of parts) attempt(() => file.write(part));
    attempt(() => file.commit());
  } finally {
    file.dispose();
  }
}
