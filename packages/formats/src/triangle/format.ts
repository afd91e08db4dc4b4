// These files have no keyword. They are known by a row of counts and the numbered rows after it.
import type { Format } from '../format.js';
import { latin1 } from '../text/characters.js';

const ENOUGH_ROWS = 3;

/** The rows of the start of a file, without comments and without one that may be cut. */
function rowsOf(head: Uint8Array, size?: number): string[][] {
  const lines = latin1(head).split(/[\r\n]+/);
  if (size !== head.length) lines.pop();
  return lines.map((line) => line.replace(/#.*/s, '').match(/\S+/g) ?? []).filter((row) => row[0]);
}

/** Whether the `count` rows after the first, as far as they are there, are numbered and this wide. */
function areListed(rows: string[][], count: number, width: number): boolean {
  const listed = rows.slice(1, 1 + count);
  if (listed.length < ENOUGH_ROWS || !/^[01]$/.test(listed[0][0])) return false;
  const first = Number(listed[0][0]);
  return listed.every((row, index) => row.length === width && row[0] === String(first + index));
}

function kindOf({ head, size, path }: Parameters<Format['recognize']>[0]): string | undefined {
  if (!/^(\s|#[^\r\n]*[\r\n])*\d+[ \t]+\d/.test(latin1(head.subarray(0, 8192)))) return undefined;
  const rows = rowsOf(head, size);
  const header = rows.at(0)?.join(' ') ?? '';
  const [count, width, attributes, markers] = header.split(' ').map(Number);
  if (/^\d+ (3|4|6|10) \d+$/.test(header)) {
    // A .node may leave its last count out.
    const mayBeNode = width === 3 && !rows.flat().every((word) => /^\d+$/.test(word));
    const isNamedOther = /\.(node|poly)(\.gz)?$/i.test(path ?? '');
    const isEle = !mayBeNode && !isNamedOther && areListed(rows, count, 1 + width + attributes);
    return isEle ? 'ele' : undefined;
  }
  if (!/^\d+ [23] \d+ [01]$/.test(header)) return undefined;
  if (count === 0) return rows.length > 2 && rows[1].length <= 2 ? 'poly' : undefined;
  if (!areListed(rows, count, 1 + width + attributes + markers)) return undefined;
  return rows.length > 1 + count || /\.poly(\.gz)?$/i.test(path ?? '') ? 'poly' : 'node';
}

const named = (name: string): Pick<Format, 'name' | 'extensions' | 'recognize'> => ({
  name,
  extensions: [`.${name}`],
  recognize: (input) => (kindOf(input) === name ? 'sure' : 'no'),
});

export const node: Format = {
  ...named('node'),
  loadReader: async () => ({ read: (await import('./read-poly.js')).readNodeOrPoly }),
  loadWriter: () => import('./write-node.js'),
};

export const ele: Format = {
  ...named('ele'),
  companion: '.node',
  loadReader: () => import('./read-ele.js'),
  loadWriter: () => import('./write-ele.js'),
};

export const poly: Format = {
  ...named('poly'),
  loadReader: () => import('./read-poly.js'),
  loadWriter: () => import('./write-poly.js'),
};
