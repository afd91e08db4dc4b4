import type { ByteReader } from '@meshpipe/stream/internal';
import { faultAt } from '../io/failures.js';
import { quote } from '../text/characters.js';
import { HeaderLines } from '../text/header-lines.js';
import { scalarNamed, type Scalar } from './scalars.js';

const ENCODINGS = ['ascii', 'binary_little_endian', 'binary_big_endian'] as const;
const MOST_PROPERTIES = 4096;
const MOST_ELEMENTS = 256;

export type Encoding = (typeof ENCODINGS)[number];

export interface Property {
  readonly name: string;
  readonly scalar: Scalar;
  /** Set for a list: the type of its length. */
  readonly length?: Scalar;
}

export interface Element {
  /** In lower case. */
  readonly name: string;
  readonly count: number;
  readonly properties: Property[];
  /** Where it is declared. */
  readonly place: string;
}

export interface Header {
  readonly encoding: Encoding;
  readonly elements: readonly Element[];
  readonly comments: readonly string[];
  readonly lineCount: number;
}

function parseElement([name = '', count = '']: string[], place: string): Element {
  if (!/^\+?\d+$/.test(count) || !Number.isSafeInteger(Number(count))) {
    throw faultAt(place, `${quote(count)} is not a count; write "element name count"`);
  }
  return { name: name.toLowerCase(), count: Number(count), properties: [], place };
}

function parseProperty(words: string[], place: string): Property {
  const scalarAt = (index: number): Scalar => {
    const scalar = scalarNamed(words[index] ?? '');
    if (scalar) return scalar;
    throw faultAt(place, `${quote(words[index] ?? '')} is not a PLY type; correct that line`);
  };
  const isList = words[0]?.toLowerCase() === 'list';
  const types = isList ? { length: scalarAt(1), scalar: scalarAt(2) } : { scalar: scalarAt(0) };
  const name = words.slice(isList ? 3 : 1).join(' ');
  if (!name) throw faultAt(place, 'the property has no name; correct that line');
  return { name, ...types };
}

function addProperty(element: Element | undefined, property: Property, place: string): void {
  if (!element) throw faultAt(place, 'a property comes before any element; correct the header');
  if (element.properties.some(({ name }) => name === property.name)) {
    throw faultAt(place, `the property ${quote(property.name)} is declared twice; rename one`);
  }
  if (element.properties.push(property) > MOST_PROPERTIES) {
    throw faultAt(place, `an element may have at most ${MOST_PROPERTIES} properties`);
  }
}

function addElement(elements: Element[], element: Element): void {
  if (elements.some(({ name }) => name === element.name)) {
    throw faultAt(element.place, `the element ${quote(element.name)} is declared twice; join them`);
  }
  if (elements.push(element) > MOST_ELEMENTS) {
    throw faultAt(element.place, `a file may have at most ${MOST_ELEMENTS} elements`);
  }
}

export async function readHeader(reader: ByteReader): Promise<Header> {
  const lines = new HeaderLines(reader);
  let line = await lines.next();
  while (line === '') line = await lines.next();
  if (line?.toLowerCase() !== 'ply') {
    throw faultAt(lines.place, 'a PLY file starts with the line "ply"; check the format');
  }
  let encoding: Encoding | undefined;
  const elements: Element[] = [];
  const comments: string[] = [];
  while ((line = await lines.next()) !== undefined) {
    const [first, ...words] = line.split(/\s+/);
    const { place } = lines;
    const keyword = first.toLowerCase();
    if (keyword === 'format') {
      encoding = ENCODINGS.find((known) => known === words[0]?.toLowerCase());
    } else if (keyword === 'element') {
      addElement(elements, parseElement(words, place));
    } else if (keyword === 'property') {
      addProperty(elements.at(-1), parseProperty(words, place), place);
    } else if (keyword === 'comment' || keyword === 'obj_info') {
      comments.push(line.slice(keyword.length).trim());
    } else if (keyword === 'end_header') {
      if (encoding) return { encoding, elements, comments, lineCount: lines.line };
      throw faultAt(place, `the header needs a format line with one of ${ENCODINGS.join(', ')}`);
    } else if (line !== '' && !line.startsWith('#')) {
      // Some exporters sign their files, without "comment", before the first element.
      if (elements.length > 0)
        throw faultAt(place, `${quote(line)} is no PLY header line; correct it`);
      comments.push(line);
    }
  }
  throw faultAt(lines.place, 'the file ends before "end_header"; copy or export it again');
}
