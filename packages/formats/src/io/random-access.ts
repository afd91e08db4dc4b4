import { closeSync, openSync, readSync } from 'node:fs';
import { MeshpipeError } from '@meshpipe/core';
import { SpoolFile, type Job, type RandomSource } from '@meshpipe/stream/internal';
import { systemFailure } from './failures.js';
import { blocksOf, type Input } from './input.js';

function inFile(job: Job, path: string, length: number): RandomSource {
  function attempt<T>(call: () => T): T {
    try {
      return call();
    } catch (error) {
      throw systemFailure('read', path, error);
    }
  }
  const descriptor = attempt(() => openSync(path, 'r'));
  job.defer(() => closeSync(descriptor));
  function read(position: number, target: Uint8Array): void {
    job.signal.throwIfAborted();
    for (let done = 0; done < target.length;) {
      const rest = target.length - done;
      const count = attempt(() => readSync(descriptor, target, done, rest, position + done));
      if (count === 0) throw new MeshpipeError('input', 'the file was cut while it was being read');
      done += count;
    }
  }
  return { length, read };
}

/** An input that is read at any position until the job ends. A pipe or gzip is spooled first. */
export async function randomAccess(job: Job, input: Input): Promise<RandomSource> {
  const { path, head, size, reader } = input;
  if (size === head.length) {
    return {
      length: size,
      read: (at, target) => target.set(head.subarray(at, at + target.length)),
    };
  }
  if (path !== undefined && size !== undefined && reader.position === 0) {
    return inFile(job, path, size);
  }
  const copy = new SpoolFile(job.engine.spool.folder);
  job.defer(() => copy.close());
  for await (const block of blocksOf(reader)) copy.append(block);
  return copy;
}
