// Files that belong to another one and lie in its folder, such as the .node of an .ele.
import { existsSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { MeshpipeError } from '@meshpipe/core';
import type { Job, Sequence } from '@meshpipe/stream/internal';
import { blame } from './failures.js';
import { openInput, type Input } from './input.js';

const GZIP_SUFFIX = /\.gz$/i;

/** What a writer gets to write more files. They appear together with the main one, or not at all. */
export interface Companions {
  /** The main file. Absent for a pipe or a device, beside which nothing can be written. */
  readonly path?: string;
  /** @param name A name in the main file's folder. One that ends in `.gz` is gzipped. */
  write(name: string, parts: Sequence<Uint8Array>): Promise<void>;
}

export function isGzipName(name: string): boolean {
  return GZIP_SUFFIX.test(name);
}

export function withoutGzipSuffix(name: string): string {
  return name.replace(GZIP_SUFFIX, '');
}

/** The name of the file at `path` with another extension, and gzipped if that file is. */
export function companionName(path: string, extension: string): string {
  const name = withoutGzipSuffix(basename(path));
  return basename(name, extname(name)) + extension + (isGzipName(path) ? '.gz' : '');
}

/** @param what As in "its .node file". */
export function noFolderToWrite(what: string): MeshpipeError {
  const fault = `this format needs ${what} beside it, so it cannot go to a pipe or a device`;
  return new MeshpipeError('usage', `${fault}; name an output file`);
}

/** The path of `name` in the input's folder. @param what As in "its .node file". */
export function pathBeside({ path }: Input, name: string, what: string): string {
  if (path !== undefined && !/^\/(dev|proc)\/(\w+\/)*(stdin|fd\/\d+)$/.test(path)) {
    return join(dirname(path), name);
  }
  const fault = `it needs ${what} beside it, so it cannot come from a pipe`;
  throw new MeshpipeError('input', `${fault}; name the file`);
}

/** The input's name with `extension`, in either letter case, gzipped or not. */
function companionNames({ path = '' }: Pick<Input, 'path'>, extension: string): string[] {
  return [extension, extension.toUpperCase()]
    .map((spelling) => companionName(path, spelling))
    .flatMap((name) => [name, isGzipName(name) ? withoutGzipSuffix(name) : `${name}.gz`]);
}

export function hasCompanion(input: Pick<Input, 'path'>, extension: string): boolean {
  const { path } = input;
  if (path === undefined) return false;
  return companionNames(input, extension).some((name) => existsSync(join(dirname(path), name)));
}

/** Reads the file that has the input's name and `extension`. */
export async function readCompanion<T>(
  job: Job,
  input: Input,
  extension: string,
  read: (companion: Input) => Promise<T>,
): Promise<T> {
  const what = `its ${extension} file`;
  const paths = companionNames(input, extension).map((name) => pathBeside(input, name, what));
  const path = paths.find((candidate) => existsSync(candidate));
  if (path === undefined) {
    throw new MeshpipeError('input', `it needs ${paths[0]}, which is missing; put that beside it`);
  }
  try {
    return await read(await openInput(job, path));
  } catch (error) {
    throw blame(basename(path), error);
  }
}
