// Makes LAS and LAZ files from their specifications.
import { BitModel, SymbolModel } from '../dist/las/arithmetic.js';
import { pack } from './support.js';

export const POINT_BYTES = [20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67];

/** `length` bytes with each `[place, type, ...values]` or `[place, text]` put in. */
export function bytesWith(length, ...entries) {
  const bytes = Buffer.alloc(length);
  for (const [at, ...run] of entries)
    bytes.set(run.length > 1 ? pack([run]) : Buffer.from(run[0]), at);
  return bytes;
}

export function record(user, id, content, isExtended = false) {
  const head = bytesWith(isExtended ? 60 : 54, [2, user], [18, 'Uint16', id, content.length]);
  return Buffer.concat([head, Buffer.from(content)]);
}

/** @param options `body` stands in for the points, and gets its place in the file. */
export function lasFile(points, options = {}) {
  const { minor = 4, format = 0, scale = 0.01, offset = 0, records = [], extended = [] } = options;
  const size = [227, 227, 227, 235, 375][minor];
  const start = size + Buffer.concat(records).length;
  const body = options.body?.(start) ?? Buffer.concat(points);
  const count = options.count ?? points.length;
  const header = bytesWith(
    375,
    [0, 'LASF'],
    [24, 'Uint8', 1, minor],
    [94, 'Uint16', size],
    [96, 'Uint32', start, records.length],
    [104, 'Uint8', options.body ? format + 128 : format],
    [105, 'Uint16', points[0]?.length ?? POINT_BYTES[format]],
    [107, 'Uint32', minor < 4 ? count : 0],
    [131, 'Float64', scale, scale, scale, offset, offset, offset],
    [179, 'Float64', 1e30, -1e30, 1e30, -1e30, 1e30, -1e30],
    [235, 'Uint32', start + body.length, 0, extended.length, count],
  );
  return Buffer.concat([header.subarray(0, size), ...records, body, ...extended]);
}

/** The arithmetic code of `[context, difference]` pairs, with one long number for the interval's start. */
function encode(differences) {
  let [low, length, byteCount] = [0n, 2 ** 32 - 1, 4];
  const narrow = (start, end) => {
    low += BigInt(start);
    for (length = end - start; length < 2 ** 24; length *= 256, byteCount++) low *= 256n;
  };
  const put = (model, symbol) => {
    const part = length >>> model.bits;
    narrow(model.starts[symbol] * part, model.starts[symbol + 1] * part || length);
    model.count(symbol);
  };
  const widths = [new SymbolModel(33), new SymbolModel(33)];
  const highBits = [new BitModel()];
  for (const [context, difference] of differences) {
    const width = 32 - Math.clz32(difference <= 0 ? -difference : difference - 1);
    put(widths[context], width);
    const code = width === 0 ? difference : difference + (difference < 0 ? 2 ** width - 1 : -1);
    const plain = Math.max(0, width - 8);
    put((highBits[width] ??= new SymbolModel(2 ** (width - plain))), code >> plain);
    const [part, bits] = [length >>> plain, code % 2 ** plain];
    narrow(bits * part, (bits + 1) * part);
  }
  return Buffer.from(low.toString(16).padStart(2 * byteCount, '0'), 'hex');
}

/** A chunk of one point, which is stored as it is. */
export function loneChunk(point, format) {
  const layers = format < 6 ? [] : new Array(format + 3).fill(0);
  return {
    count: 1,
    bytes: Buffer.concat([point, pack([['Uint32', format < 6 ? 0 : 1, ...layers]])]),
  };
}

/** @param options `chunkSize` is the count of points in each chunk; by default the table lists them. */
export function lazFile(chunks, { format = 0, chunkSize, ...options } = {}) {
  const differences = chunks.flatMap(({ count, bytes }, at) => [
    ...(chunkSize ? [] : [[0, count - (chunks[at - 1]?.count ?? 0)]]),
    [1, bytes.length - (chunks[at - 1]?.bytes.length ?? 0)],
  ]);
  const zipped = Buffer.concat(chunks.map(({ bytes }) => bytes));
  const table = Buffer.concat([pack([['Uint32', 0, chunks.length]]), encode(differences)]);
  const generation = format < 6 ? 2 : 3;
  // The type and size of each part of a point.
  const items =
    format === 3
      ? [
          [6, 20],
          [7, 8],
          [8, 6],
        ]
      : [format < 6 ? [6, 20] : [10, 30]];
  const laszip = bytesWith(
    34 + 6 * items.length,
    [0, 'Uint16', generation],
    [12, 'Uint32', chunkSize ?? 2 ** 32 - 1],
    [32, 'Uint16', items.length, ...items.flatMap((item) => [...item, generation])],
  );
  return lasFile([], {
    ...options,
    format,
    count: chunks.reduce((sum, { count }) => sum + count, 0),
    records: [record('laszip encoded', 22204, laszip)],
    body: (start) =>
      Buffer.concat([pack([['Uint32', start + 8 + zipped.length, 0]]), zipped, table]),
  });
}
