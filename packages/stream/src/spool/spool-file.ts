import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { MeshpipeError } from '@meshpipe/core';

const WRITE_BUFFER_BYTES = 128 * 1024;

const CAUSES: Record<string, string | undefined> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'a file may not grow that large',
  ENOENT: 'there is no such folder',
  ENOTDIR: 'it is not a folder',
  EACCES: 'permission is denied',
  EROFS: 'it is read-only',
};

/**
 * An append-only temporary file. It loses its name as soon as it is open, so the system frees it
 * however the process ends.
 */
export class SpoolFile {
  length = 0;
  private readonly folder: string;
  private readonly descriptor: number;
  private readonly buffer = new Uint8Array(WRITE_BUFFER_BYTES);
  private buffered = 0;

  constructor(folder: string) {
    this.folder = folder;
    const path = join(folder, `meshpipe-${process.pid}-${Math.random().toString(36).slice(2)}`);
    this.descriptor = this.attempt(() => openSync(path, 'wx+', 0o600));
    this.attempt(() => unlinkSync(path));
  }

  append(bytes: Uint8Array): void {
    if (this.buffered + bytes.length > this.buffer.length) this.flush();
    if (bytes.length > this.buffer.length) {
      this.write(bytes);
    } else {
      this.buffer.set(bytes, this.buffered);
      this.buffered += bytes.length;
    }
    this.length += bytes.length;
  }

  read(position: number, target: Uint8Array): void {
    this.flush();
    for (let done = 0; done < target.length;) {
      const count = this.attempt(() =>
        readSync(this.descriptor, target, done, target.length - done, position + done),
      );
      if (count === 0) throw new MeshpipeError('system', `a spool file in ${this.folder} was cut`);
      done += count;
    }
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private flush(): void {
    if (this.buffered > 0) this.write(this.buffer.subarray(0, this.buffered));
    this.buffered = 0;
  }

  private write(bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length;) {
      done += this.attempt(() => writeSync(this.descriptor, bytes, done));
    }
  }

  private attempt<T>(call: () => T): T {
    try {
      return call();
    } catch (error) {
      const { code = '', message } = error as NodeJS.ErrnoException;
      throw new MeshpipeError(
        'system',
        `cannot spool to ${this.folder}: ${CAUSES[code] ?? message}; choose another --tmp-dir`,
        { cause: error },
      );
    }
  }
}
