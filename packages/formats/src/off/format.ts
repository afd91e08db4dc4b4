import type { Format } from '../format.js';
import { latin1 } from '../text/characters.js';

/** The letters before OFF, which tell what a vertex has, and what follows it on its line. */
export const KEYWORD = /^((?:ST|[CN4])*)OFF(?![a-z])(.*)$/i;

/** Geomview wraps a mesh in braces, with its appearance before it. */
export const PREAMBLE = /^(#|\{|$)/;

function firstStatement(head: Uint8Array): string {
  const lines = latin1(head).split(/[\r\n]/, 2048);
  return lines.map((line) => line.trim()).find((line) => !PREAMBLE.test(line)) ?? '';
}

export const off: Format = {
  name: 'off',
  extensions: ['.off', '.coff', '.noff'],
  recognize: ({ head }) => (KEYWORD.test(firstStatement(head)) ? 'sure' : 'no'),
  loadReader: () => import('./read.js'),
  loadWriter: () => import('./write.js'),
};
