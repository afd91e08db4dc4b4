import { createReadStream, createWriteStream, fstatSync } from 'node:fs';
import type { Readable, Writable } from 'node:stream';
import { isatty } from 'node:tty';

const [INPUT, OUTPUT] = [0, 1];
const READ_BYTES = 1024 * 1024;

export const isInputTerminal = (): boolean => isatty(INPUT);
export const isOutputTerminal = (): boolean => isatty(OUTPUT);

function isPipe(descriptor: number): boolean {
  const stats = fstatSync(descriptor);
  return stats.isFIFO() || stats.isSocket();
}

export const isInputPipe = (): boolean => isPipe(INPUT);

/** A terminal, or the null device that a script's commands often get. */
export const isInputDevice = (): boolean => fstatSync(INPUT).isCharacterDevice();

export function standardInput(): Readable {
  if (isInputPipe()) return process.stdin;
  return createReadStream('', { fd: INPUT, autoClose: false, highWaterMark: READ_BYTES });
}

export function standardOutput(): Writable {
  if (isPipe(OUTPUT) || isOutputTerminal()) return process.stdout;
  // On a file, process.stdout takes a short write for a whole one, and so can miss a full disk.
  return createWriteStream('', { fd: OUTPUT, autoClose: false });
}
