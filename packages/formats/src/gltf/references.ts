// Loads what a file points at, and keeps it from reaching beyond its own folder.
import { createReadStream } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { MeshpipeError } from '@meshpipe/core';
import type { Job, Sequence } from '@meshpipe/stream/internal';
import { systemFailure } from '../io/failures.js';
import { quote } from '../text/characters.js';

/** Node's buffers and the codecs' heaps end not far above this. */
export const MOST_BYTES = 2 ** 31 - 1;
const FETCH_MILLISECONDS = 120_000;
/** A single letter is a drive. */
const SCHEME = /^[a-z][a-z\d+.-]+:/i;

export function tooLarge(what: string): MeshpipeError {
  return new MeshpipeError('input', `${what} passes glTF's limit of 2 GiB here; split the scene`);
}

/** Joins blocks, and reserves their memory until the job ends. @param size If it is known. */
export async function holdWhole(
  job: Job,
  blocks: Sequence<Uint8Array>,
  size?: number,
): Promise<Uint8Array<ArrayBuffer>> {
  const what = 'holding a glTF whole';
  if (size !== undefined && size > MOST_BYTES) throw tooLarge('its size');
  let release = job.reserve(size ?? 0, what);
  let whole = Buffer.alloc(size ?? 0);
  let length = 0;
  for await (const block of blocks) {
    if (length + block.length > MOST_BYTES) throw tooLarge('its size');
    if (length + block.length > whole.length) {
      const room = Math.min(MOST_BYTES, 2 * (length + block.length));
      const releaseOld = release;
      release = job.reserve(room, what);
      whole = Buffer.concat([whole.subarray(0, length)], room);
      releaseOld();
    }
    whole.set(block, length);
    length += block.length;
  }
  return new Uint8Array(whole.buffer, whole.byteOffset, length);
}

function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** Many programs write a path where a URI belongs, and then a lone % is no escape. */
export function pathOfUri(uri: string): string {
  try {
    return SCHEME.test(uri) ? uri : decodeURIComponent(uri);
  } catch {
    return uri;
  }
}

export class References {
  private readonly job: Job;
  private readonly folderOf: (name: string) => string;
  private readonly mayLeave: boolean;

  /** @param folderOf Asked only when a name needs a folder; it throws if there is none. */
  constructor(job: Job, folderOf: (name: string) => string, mayLeave = false) {
    this.job = job;
    this.folderOf = folderOf;
    this.mayLeave = mayLeave;
  }

  /** @param name A URL, or a path from the folder. */
  async load(name: string): Promise<Uint8Array<ArrayBuffer>> {
    const isUrl = SCHEME.test(name);
    if (isUrl) this.leave(`at the URL ${quote(name)}`);
    try {
      if (!isUrl) return await this.loadFile(await this.locate(name));
      if (/^file:/i.test(name)) return await this.loadFile(fileURLToPath(name));
      return await this.download(name);
    } catch (error) {
      this.job.signal.throwIfAborted();
      if (error instanceof MeshpipeError) throw error;
      const { message } = systemFailure('read', quote(name), error);
      throw new MeshpipeError('input', message.split('\n')[0], { cause: error });
    }
  }

  private leave(where: string): void {
    if (this.mayLeave) return;
    throw new MeshpipeError(
      'input',
      `it points ${where}; if you trust it, add --follow-references`,
    );
  }

  /** The spelling is checked first, so that a refusal does not tell what exists outside. */
  async locate(name: string): Promise<string> {
    const folder = resolve(this.folderOf(name));
    const path = resolve(folder, name.replaceAll('\\', '/'));
    if (!isInside(folder, path)) this.leave(`outside its folder, at ${quote(name)}`);
    const target = await realpath(path);
    if (!isInside(await realpath(folder), target)) {
      this.leave(`outside its folder, through the link ${quote(name)}`);
    }
    return target;
  }

  private async loadFile(path: string): Promise<Uint8Array<ArrayBuffer>> {
    const stats = await stat(path);
    if (!stats.isFile()) throw new Error('it is not a regular file');
    return holdWhole(this.job, createReadStream(path), stats.size);
  }

  private async download(url: string): Promise<Uint8Array<ArrayBuffer>> {
    if (!/^https?:/i.test(url)) throw new Error('only http, https and file URLs are followed');
    const signal = AbortSignal.any([this.job.signal, AbortSignal.timeout(FETCH_MILLISECONDS)]);
    const { ok, status, body } = await fetch(url, { signal });
    if (!ok || !body) throw new Error(`the server answers ${status}`);
    return holdWhole(this.job, body);
  }
}
