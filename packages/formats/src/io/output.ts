import { createWriteStream, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Writable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { MeshpipeError } from '@meshpipe/core';
import type { Job, Sequence } from '@meshpipe/stream/internal';
import { AtomicFile } from './atomic-file.js';
import { isGzipName, noFolderToWrite, type Companions } from './companions.js';
import { systemFailure, unlessAborted } from './failures.js';

/** Names for a descriptor that is already open. Renaming over its file would bypass it. */
const DESCRIPTOR_PATH = /^\/(dev\/(stdout|stderr|fd\/\d+)|proc\/\w+\/fd\/\d+)$/;

const NOT_A_FILE = { message: 'it is not a plain file; remove it or choose another name' };

/** The bytes of a file whose writer may add other files. */
type Content = (companions: Companions) => Sequence<Uint8Array>;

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

function attempt<T>(job: Job, path: string, call: () => T): T {
  job.signal.throwIfAborted();
  try {
    return call();
  } catch (error) {
    throw systemFailure('write', path, error);
  }
}

/** Whether `path` is a device, a FIFO or an open descriptor. A folder is refused. */
function isWrittenInPlace(job: Job, path: string): boolean {
  const old = attempt(job, path, () => statSync(path, { throwIfNoEntry: false }));
  if (old?.isDirectory()) throw systemFailure('write', path, { code: 'EISDIR' });
  return !!old && (!old.isFile() || DESCRIPTOR_PATH.test(path));
}

interface StagedFile {
  readonly path: string;
  readonly file: AtomicFile;
}

/** Names all the files or none. The main one comes last, so whoever sees it finds its companions. */
function commitAll(job: Job, [main, ...companions]: readonly StagedFile[]): void {
  const trials: ((isKept: boolean) => void)[] = [];
  let isWhole = false;
  try {
    for (const { path, file } of companions)
      trials.push(attempt(job, path, () => file.commitOnTrial()));
    attempt(job, main.path, () => main.file.commit());
    isWhole = true;
  } finally {
    for (const settle of trials.reverse()) settle(isWhole);
  }
}

/** Writes the file at `path` and its companions, and names them all once all are whole. */
async function writeFiles(job: Job, path: string, content: Content): Promise<void> {
  const files: StagedFile[] = [];
  const stage = async (path: string, parts: () => Sequence<Uint8Array>): Promise<void> => {
    const file = attempt(job, path, () => new AtomicFile(job, path));
    files.push({ path, file });
    for await (const part of parts()) attempt(job, path, () => file.write(part));
  };
  const write: Companions['write'] = async (name, parts) => {
    const beside = join(dirname(path), name);
    if (files.some((staged) => resolve(staged.path) === resolve(beside))) {
      const fault = `two files of the output would be named ${beside}`;
      throw new MeshpipeError('usage', `${fault}; choose another name`);
    }
    if (isWrittenInPlace(job, beside)) throw systemFailure('write', beside, NOT_A_FILE);
    const zip = isGzipName(name) ? await import('./gzip.js') : undefined;
    await stage(beside, () => (zip ? zip.deflate(job, parts) : parts));
  };
  try {
    await stage(path, () => content({ path, write }));
    commitAll(job, files);
  } finally {
    for (const { file } of files) file.dispose();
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
  parts: Sequence<Uint8Array> | Content,
): Promise<void> {
  const content = typeof parts === 'function' ? parts : () => parts;
  const isPath = typeof target === 'string';
  if (isPath && !isWrittenInPlace(job, target)) return writeFiles(job, target, content);
  const stream = isPath ? createWriteStream(target, { flags: 'a' }) : target;
  const write = (): Promise<never> => Promise.reject(noFolderToWrite('another file'));
  return writeStream(job, stream, content({ write }));
}
