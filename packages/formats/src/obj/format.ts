import type { Format, Likeness } from '../format.js';
import type { Input } from '../io/input.js';
import { isText, latin1 } from '../text/characters.js';

function recognize({ head }: Pick<Input, 'head'>): Likeness {
  if (!isText(head.subarray(0, 256))) return 'no';
  const text = latin1(head);
  if (/^[ \t]*v[ \t]+[-+.\d]/im.test(text)) return 'sure';
  // A long comment may come first, and an empty mesh has nothing else.
  const isPreamble = (line: string): boolean => /^\s*(#|$|(mtllib|usemtl|[go])\s)/i.test(line);
  return head.length > 0 && text.split(/[\r\n]/).every(isPreamble) ? 'possible' : 'no';
}

export const obj: Format = {
  name: 'obj',
  extensions: ['.obj'],
  recognize,
  loadReader: () => import('./read.js'),
  loadWriter: () => import('./write.js'),
};
