import { MeshpipeError } from '@meshpipe/core';

const CAUSES: Record<string, string | undefined> = {
  ENOSPC: 'the disk is full; free some space or write elsewhere',
  EDQUOT: 'the disk quota is used up; free some space or write elsewhere',
  EFBIG: 'a file may not grow that large here; write elsewhere',
  ENOENT: 'there is no such file or folder; check the path',
  ENOTDIR: 'a part of the path is not a folder; check the path',
  EISDIR: 'it is a folder; name a file',
  ELOOP: 'its symbolic links form a loop; check the path',
  ENAMETOOLONG: 'the name is too long; choose a shorter one',
  EACCES: 'permission is denied; check the rights to it and to its folder',
  EPERM: 'permission is denied; check the rights to it and to its folder',
  EROFS: 'the disk is read-only; write elsewhere',
  EPIPE: 'its reader has gone',
};

/** An error of the system in plain words. Its `cause` keeps the code. */
export function systemFailure(verb: 'read' | 'write', name: string, error: unknown): Error {
  if (error instanceof MeshpipeError) return error;
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new MeshpipeError('system', `cannot ${verb} ${name}: ${CAUSES[code] ?? message}`, {
    cause: error,
  });
}

/** Puts the file's name before the message of an error in its content. */
export function blame(name: string, error: unknown): unknown {
  if (!(error instanceof MeshpipeError) || error.kind !== 'input') return error;
  return new MeshpipeError('input', `${name}: ${error.message}`, { cause: error });
}

/** @param place As in "line 8" or "byte 84". */
export function faultAt(place: string, cause: string): MeshpipeError {
  return new MeshpipeError('input', `${place}: ${cause}`);
}

export const CUT_SHORT = 'the file was cut short or a count is wrong; copy or export it again';
export const COUNT_TOO_LOW = 'a count in it is too low; correct it or export the file again';

export function indexOutOfRange(index: number, count: number, first: 0 | 1): string {
  const range = count > 0 ? `they run from ${first} to ${count - 1 + first}` : 'there are none';
  return `there is no vertex ${index}: ${range}; correct the index or export the file again`;
}

export const NOT_FINITE = 'a coordinate is NaN or infinite; correct or remove that vertex';

/** Rejects when `signal` is aborted, for waits on a pipe that may never answer. */
export function unlessAborted<T>(signal: AbortSignal, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}
