import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { createBlock, createMesh } from '@meshpipe/core';
import { writeMesh } from '@meshpipe/formats/stream';
import { streamMesh } from '@meshpipe/stream';
import { expect, test } from 'vitest';
import { grid } from '../../../test/support/meshes.js';
import { tiny } from '../../../test/support/streams.js';

async function written(mesh, to) {
  const [output, options] = [new PassThrough(), { engine: tiny.engine }];
  const writing = pipeline(streamMesh(mesh, options), writeMesh(output, { ...options, to }));
  return (await Promise.all([writing, text(output)]))[1];
}

test('SVG has a group for each height, y upwards, and the size of the units', async () => {
  const points = [10, 20, 0, 60, 20, 0, 60, 45, 0, 10, 45, 1.5, 20, 45, 1.5];
  const lines = createMesh(points, [createBlock('line', [0, 1, 1, 2, 2, 0, 3, 4])]);
  const [opening, ...rest] = (await written({ ...lines, metadata: { units: 'mm' } }, 'svg')).split(
    '\n',
  );
  expect(opening).toContain('width="52mm" height="27mm" viewBox="-1 -1 52 27"');
  expect(rest.join('')).toBe(
    '<g data-z="0"><path d="M0 25L50 25L50 0Z"/></g><g data-z="1.5"><path d="M0 0L10 0"/></g></svg>',
  );
  await expect(written(grid(1), 'svg')).rejects.toThrow('holds only lines');
});

test.each([1e-200, 1e200])('SVG refuses a line of length %d', async (length) => {
  const line = createMesh(Float64Array.of(0, 0, 0, length, 0, 0), [createBlock('line', [0, 1])]);
  await expect(written(line, 'svg')).rejects.toThrow(`span ${length} units`);
});

test('a ring over the end of a page is one feature and one path', async () => {
  const size = 33_000;
  const positions = new Float32Array(6 * size).map((_, i) => (i % 3 === 0 ? i : 0));
  const indices = new Uint32Array(4 * size).map((_, corner) => {
    const line = corner >> 1;
    return line - (line % size) + ((line + (corner & 1)) % size);
  });
  const rings = createMesh(positions, [createBlock('line', indices)]);
  const { features } = JSON.parse(await written(rings, 'geojson'));
  expect(features.map(({ geometry }) => geometry.coordinates.length)).toEqual([size + 1, size + 1]);
  expect((await written(rings, 'svg')).match(/Z?"\/>/g)).toEqual(['Z"/>', 'Z"/>']);
});
