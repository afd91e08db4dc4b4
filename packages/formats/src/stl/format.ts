import type { Format, Likeness } from '../format.js';
import type { Input } from '../io/input.js';
import { isText, latin1 } from '../text/characters.js';

export const TITLE_BYTES = 80;
export const HEADER_BYTES = 84;
/** A normal, three corners and two spare bytes. */
export const FACET_BYTES = 50;

type Start = Pick<Input, 'head' | 'size'>;

const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export const declaredCount = (head: Uint8Array): number =>
  viewOf(head).getUint32(TITLE_BYTES, true);

function fitsItsCount({ head, size }: Start): boolean {
  return head.length >= HEADER_BYTES && size === HEADER_BYTES + FACET_BYTES * declaredCount(head);
}

/** Many binary files start with "solid" too, so that word does not tell. */
export function isTextStl(start: Start): boolean {
  return !fitsItsCount(start) && isText(start.head.subarray(0, HEADER_BYTES + FACET_BYTES));
}

/** Other bytes seldom give facets whose corners are all ordinary numbers. */
function hasPlausibleFacets(head: Uint8Array): boolean {
  const view = viewOf(head);
  for (let at = HEADER_BYTES; at + FACET_BYTES <= head.length; at += FACET_BYTES) {
    for (let i = 3; i < 12; i++) {
      if (!(Math.abs(view.getFloat32(at + 4 * i, true)) < 1e15)) return false;
    }
  }
  return head.length >= HEADER_BYTES + FACET_BYTES;
}

function recognize(start: Start): Likeness {
  if (fitsItsCount(start)) return 'sure';
  if (!isTextStl(start)) return hasPlausibleFacets(start.head) ? 'possible' : 'no';
  const text = latin1(start.head.subarray(0, 4096));
  return /^\s*(solid|facet\s+normal)\b/im.test(text) && /\b(facet|end\s?solid)\b/i.test(text)
    ? 'sure'
    : 'no';
}

export const stl: Format = {
  name: 'stl',
  extensions: ['.stl'],
  recognize,
  loadReader: () => import('./read.js'),
  loadWriter: () => import('./write.js'),
};
