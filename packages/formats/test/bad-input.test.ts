import { gzipSync } from 'node:zlib';
import { MeshpipeError } from '@meshpipe/core';
import { describe, expect, test } from 'vitest';
import { randomMesh } from '../../../test/support/meshes.js';
import { expectCleanEnds } from './mutations.js';
import { SAMPLES, XYZ, convert, lenient, pack, parse, plyHeader, print } from './support.js';

const { obj, off, ply, stl } = SAMPLES;
const binaryPly = await convert(off, 'ply');
const binaryStl = await convert(off, 'stl');
const patched = (bytes, fromEnd, run) => {
  const copy = Buffer.from(bytes);
  pack([run]).copy(copy, copy.length - fromEnd);
  return copy;
};
const huge = plyHeader('binary_little_endian', `element vertex ${2 ** 40}`, ...XYZ);

test.each(
  [
    ['', /empty/],
    ['hello', /format is not known.*--from/],
    ['version https://git-lfs.github.com/spec/v1\n', /Git LFS pointer/],
    ['<!DOCTYPE html>', /web page/],
    [gzipSync(obj).subarray(0, -9), /gzip data is cut short/],
    [obj.replace('3 4', '3 5'), /line 6: .*number 5.*only 4/],
    [obj.replace('3 4', '3 0'), /line 6: an index is 0/],
    [obj.replace('3 4', '3 -5'), /line 6: the index -5 reaches back/],
    [obj.replace('3 4', '3 4.5'), /line 6: "4.5" is not an index/],
    [`${obj}vt 0 0\nf 1/1 2/2 3/1\n`, /line 8: .*"vt" number 2/],
    [obj.replace('1.5', 'nan'), /line 2: .*NaN/],
    [obj.replace('1.5', '1e999'), /line 2: .*infinite/],
    [obj.replace('1.5', '1,500'), /line 2: .*two readings/],
    [obj.replace('0 0 0', '0,0,0'), /line 1: "0,0,0" is not a number; separate/],
    [obj.slice(0, -3), /line 6: a face has 2 corners/],
    [`${obj}#${'x'.repeat(6e6)}`, /line 7: .*longer than 4 MiB/],
    [off.replace('4 2', '4 3'), /line 8: the data ends after 2 of the 3 faces/],
    [off.replace('4 2', '4 1'), /line 8: more follows/],
    [off.replace('4 2', '5 2'), /line 7: a vertex has 4 numbers/],
    [off.replace('4 2', '3 2'), /line 6: a face cannot have 0 corners/],
    [off.replace('4 2', `${2 ** 40} 2`), /line 2: .*do not fit/],
    [off.replace('2 3\n', '2 4\n'), /line 8: there is no vertex 4/],
    [off.replace('2.25', 'NaN'), /line 5: .*NaN/],
    [off.replace('2.25', 'two'), /line 5: "two" is not a number/],
    [ply.replace('face 2', 'face 3'), /line 15: the data ends after 2 of the 3 "face"/],
    [ply.replace('face 2', 'face 1'), /line 15: more follows/],
    [ply.replace('2 3\n', '2 -1\n'), /line 15: there is no vertex -1/],
    [ply.replace('double y', 'real y'), /line 5: "real" is not a PLY type/],
    [ply.replace('double z', 'uchar red'), /line 13: "red" is -0.5/],
    [ply.slice(0, ply.indexOf('end_header')), /line 8: the file ends before "end_header"/],
    [huge, /line 3: 1099511627776 "vertex" records do not fit/],
    [huge + '\0'.repeat(1e5), /byte \d+: the data ends after 4166 of/],
    [binaryPly.subarray(0, -1), /byte \d+: the data ends after 1 of the 2 "face"/],
    [
      patched(binaryPly, 4, ['Int32', 4]),
      new RegExp(`byte ${binaryPly.length - 13}: there is no vertex 4`),
    ],
    [patched(binaryPly, 34, ['Float64', NaN]), /byte \d+: .*NaN/],
    [binaryStl.subarray(0, -1), /byte 134: the header declares 2 triangles and the file holds 1/],
    [patched(binaryStl, 104, ['Uint32', 1]), /byte 134: .*too low/],
    [patched(binaryStl, 6, ['Float32', NaN]), /byte 134: .*NaN/],
    [stl.replace('endsolid part\n', ''), /line 15: .*without "endsolid"/],
    [stl.replace('vertex 0 0 0\n', ''), /line 7: a facet has only 2/],
  ].map(([content, message]) => ({ content, message })),
)('refuses with $message', async ({ content, message }) => {
  await expect(parse(content)).rejects.toMatchObject({
    kind: 'input',
    message: expect.stringMatching(message),
  });
});

test('refuses a gzip bomb', async () => {
  const member = gzipSync(Buffer.alloc(2 ** 24));
  const bomb = Buffer.concat([
    gzipSync(huge.replaceAll('vertex', 'filler')),
    ...Array(64).fill(member),
  ]);
  await expect(parse(bomb)).rejects.toThrow(/unzips to over 500 times/);
});

describe('damaged files end in a valid mesh or in one clear line', async () => {
  const mesh = randomMesh(3, 6, 2, ['line', 'triangle', 'polygon', 'quad']);
  const strips = plyHeader(
    'ascii',
    'element vertex 1',
    ...XYZ,
    'element tristrips 2',
    'property list int int vertex_indices',
  );
  const offBody = pack(
    [
      ['Int32', 1, 1, 0],
      ['Float32', 1, 2, 3],
      ['Int32', 3, 0, 0, 0, 3],
      ['Float32', 1, 0, 0],
    ],
    false,
  );
  const files = [
    ['ply', 'binary', await print(mesh, 'ply')],
    ['ply', 'text', await print(mesh, 'ply', { ascii: true })],
    ['ply', 'strips', Buffer.from(`${strips}0 0 0\n5 0 0 0 -1 0\n3 0 0 0\n`)],
    ['off', 'text', await print(mesh, 'off', lenient)],
    ['off', 'binary', Buffer.concat([Buffer.from('OFF BINARY\n'), offBody])],
    ['stl', 'binary', binaryStl],
    ['stl', 'text', Buffer.from(stl)],
    [
      'obj',
      'text',
      Buffer.from(`${obj}vt 0 1\nvn 0 0 1\ng a\nl 1/1 -2 \\\n 3\nf 1/1/1 2//1 -1/-1\np 1\n`),
    ],
    ['obj', 'gzip', gzipSync(obj)],
  ];

  test.each(files)('%s, %s', (from, _, whole) => expectCleanEnds(whole, from));

  test.each(files.filter(([from]) => from !== 'obj'))(
    '%s, %s: no cut loses a cell in silence',
    async (from, _, whole) => {
      const corners = async (bytes) =>
        (await parse(bytes, { ...lenient, from })).cells.map(({ indices }) => indices.length);
      const expected = await corners(whole);
      for (let length = 0; length < whole.length; length += 1 + (whole.length >> 6)) {
        const result = await corners(whole.subarray(0, length)).catch((error) => error);
        if (!(result instanceof MeshpipeError)) expect(result).toEqual(expected);
      }
    },
  );
});
