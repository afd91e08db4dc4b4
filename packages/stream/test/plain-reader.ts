// A reader of docs/stream-format.md that shares no code with the product, MessagePack included.
import assert from 'node:assert/strict';
import { crc32 } from 'node:zlib';

const ARRAYS = {
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  float32: Float32Array,
  float64: Float64Array,
};

function readDescription(bytes, revive) {
  let at = 0;
  const take = (count) => bytes.subarray(at, (at += count));
  const unsigned = (count) => take(count).readUIntBE(0, count);
  const list = (length) => Array.from({ length }, value);
  const map = (length) =>
    revive(Object.fromEntries(Array.from({ length }, () => [value(), value()])));
  function value() {
    const tag = unsigned(1);
    if (tag < 0x80) return tag;
    if (tag < 0x90) return map(tag - 0x80);
    if (tag < 0xa0) return list(tag - 0x90);
    if (tag < 0xc0) return take(tag - 0xa0).toString();
    if (tag >= 0xe0) return tag - 0x100;
    if (tag === 0xca) return take(4).readFloatBE();
    if (tag === 0xcb) return take(8).readDoubleBE();
    if (tag === 0xcf || tag === 0xd3) return Number(take(8).readBigInt64BE());
    if (tag >= 0xcc && tag <= 0xce) return unsigned(2 ** (tag - 0xcc));
    if (tag >= 0xd0 && tag <= 0xd2) return take(2 ** (tag - 0xd0)).readIntBE(0, 2 ** (tag - 0xd0));
    if (tag >= 0xd9 && tag <= 0xdb) return take(unsigned(2 ** (tag - 0xd9))).toString();
    if (tag === 0xdc || tag === 0xdd) return list(unsigned(2 * (tag - 0xdb)));
    if (tag === 0xde || tag === 0xdf) return map(unsigned(2 * (tag - 0xdd)));
    return assert.fail(`the format has no MessagePack type ${tag}`);
  }
  const description = value();
  assert.equal(at, bytes.length);
  return description;
}

/** The frame at `start` of a file that is aligned in memory, and where it ends. */
export function readFrameAt(file, start) {
  const [described, bodyLength] = [file.readUInt32LE(start), file.readUInt32LE(start + 4)];
  assert.equal(file.readUInt32LE(start + 8), crc32(file.subarray(start, start + 8)));
  const body = start + 12 + Math.ceil(described / 8) * 8;
  const end = body + bodyLength;
  assert.equal(file.readUInt32LE(end), crc32(file.subarray(start + 12, end)));
  const revive = (map) =>
    map.$array ? new ARRAYS[map.$array](file.buffer, body + map.offset, map.length) : map;
  const frame = readDescription(file.subarray(start + 12, start + 12 + described), revive);
  return { frame, end: end + 4 };
}

export function readStream(bytes) {
  const file = Buffer.from(new Uint8Array(bytes).buffer);
  assert.equal(file.toString('hex', 0, 8), '894d504950450d0a');
  assert.equal(file.readUInt32LE(8), 1);
  const trailerStart = Number(file.readBigUInt64LE(file.length - 8));
  const frames = [];
  for (let start = 12; start < file.length - 8;) {
    const { frame, end } = readFrameAt(file, start);
    assert.equal(frame.kind === 'trailer', start === trailerStart);
    frames.push(frame);
    start = end;
  }
  const [header, trailer] = [frames[0], frames.at(-1)];
  assert.equal(header.kind, 'header');
  const chunks = frames.filter(({ kind }) => kind === 'chunk');
  assert.deepEqual(
    Array.from(trailer.offsets, (start) => readFrameAt(file, start).frame),
    chunks,
  );
  return { header, chunks, trailer };
}

/** The points in order of first appearance, and for each chunk the point of each vertex. */
export function joinVertices(chunks) {
  const points = [];
  const open = new Map();
  const pointOf = chunks.map(({ mesh: { positions }, shared, keys, closes }) => {
    const keyOf = new Map(Array.from(shared, (vertex, i) => [vertex, keys[i]]));
    const ofChunk = Array.from({ length: positions.length / 3 }, (_, vertex) => {
      const key = keyOf.get(vertex);
      const point =
        open.get(key) ?? points.push([...positions.slice(3 * vertex, 3 * vertex + 3)]) - 1;
      if (key !== undefined) open.set(key, point);
      return point;
    });
    for (const key of closes) open.delete(key);
    return ofChunk;
  });
  assert.equal(open.size, 0);
  return { points, pointOf };
}
