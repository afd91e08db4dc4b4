import type { ByteReader } from '@meshpipe/stream/internal';
import { CUT_SHORT, faultAt } from '../io/failures.js';
import { quote } from '../text/characters.js';
import { HeaderLines } from '../text/header-lines.js';
import { KEYWORD, PREAMBLE } from './format.js';

/** What each vertex has, in this order. */
export interface VertexLayout {
  readonly dimension: number;
  /** A last coordinate that divides the others. */
  readonly isHomogeneous: boolean;
  readonly hasNormal: boolean;
  readonly hasColor: boolean;
  readonly hasUv: boolean;
  /** Set for a binary file. */
  readonly isLittle?: boolean;
}

export interface Header extends VertexLayout {
  readonly vertexCount: number;
  readonly faceCount: number;
  readonly lineCount: number;
}

const wordsOf = (line: string): string[] => line.replace(/#.*/s, '').match(/\S+/g) ?? [];

async function readTextCounts(
  lines: HeaderLines,
  first: string,
  needed: number,
): Promise<number[]> {
  const words = wordsOf(first);
  while (words.length < needed) {
    const line = await lines.next();
    if (line === undefined) throw faultAt(lines.place, `the counts are missing; ${CUT_SHORT}`);
    words.push(...wordsOf(line).slice(0, 8));
  }
  const wrong = words.find((word) => !/^\+?\d{1,15}$/.test(word)) ?? words.at(needed + 1);
  if (wrong === undefined) return words.slice(0, needed).map(Number);
  const advice = 'an OFF file starts with "OFF" and its counts of vertices, faces and edges';
  throw faultAt(lines.place, `${quote(wrong)} is not a count; ${advice}`);
}

/** Geomview's files are big-endian, and others' little-endian: the order with lower counts wins. */
async function readBinaryCounts(reader: ByteReader, needed: number) {
  const bytes = Buffer.from(await reader.read(4 * (needed + 1)));
  if (bytes.length < 4 * (needed + 1)) {
    throw faultAt(`byte ${reader.position}`, `the counts are missing; ${CUT_SHORT}`);
  }
  const big = Array.from({ length: needed }, (_, i) => bytes.readUInt32BE(4 * i));
  const little = big.map((_, i) => bytes.readUInt32LE(4 * i));
  const isLittle = Math.max(...little) < Math.max(...big);
  return { counts: isLittle ? little : big, isLittle };
}

export async function readHeader(reader: ByteReader): Promise<Header> {
  const lines = new HeaderLines(reader);
  let line = await lines.next();
  while (line !== undefined && PREAMBLE.test(line)) line = await lines.next();
  // The keyword is optional.
  const [, written = '', rest = line ?? ''] = KEYWORD.exec(line ?? '') ?? [];
  // "n" announces a dimension, and "N" normals; a keyword all in lower case means the second.
  const hasDimension = written.endsWith('n') && line?.includes('OFF') === true;
  const letters = (hasDimension ? written.slice(0, -1) : written).toUpperCase();
  const needed = hasDimension ? 3 : 2;
  const { counts, isLittle } = /^\s*binary\b/i.test(rest)
    ? await readBinaryCounts(reader, needed)
    : { counts: await readTextCounts(lines, rest, needed), isLittle: undefined };
  const [dimension, vertexCount, faceCount] = hasDimension ? counts : [3, ...counts];
  if (dimension !== 2 && dimension !== 3) {
    throw faultAt(lines.place, `the points have ${dimension} dimensions; project them to 2 or 3`);
  }
  return {
    dimension,
    isHomogeneous: letters.includes('4'),
    hasNormal: letters.includes('N'),
    hasColor: letters.includes('C'),
    hasUv: letters.includes('ST'),
    vertexCount,
    faceCount,
    isLittle,
    lineCount: lines.line,
  };
}

/** The values of a vertex, without its colour. */
export function widthOf({ dimension, isHomogeneous, hasNormal, hasUv }: VertexLayout): number {
  return dimension + Number(isHomogeneous) + (hasNormal ? dimension : 0) + (hasUv ? 2 : 0);
}
