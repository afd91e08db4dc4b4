import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { scaleCounts } from '../dist/las/scaling.js';
import { POINT_BYTES, bytesWith, lasFile, lazFile, loneChunk, record } from './las-support.js';
import { expectCleanEnds } from './mutations.js';
import { lenient, pack, parse, valuesOf, warningsInto } from './support.js';

const TIME_AT = { 1: 20, 3: 20, 4: 20, 5: 20, 6: 22, 7: 22, 8: 22, 9: 22, 10: 22 };
const COLOR_AT = { 2: 20, 3: 28, 5: 28, 7: 30, 8: 30, 10: 30 };

/** Return 2 of 3, in class 9, withheld, at an angle of -12 degrees. */
function pointIn(format, x = 84889970, extraBytes = 0) {
  const legacy = [[14, 'Uint8', 2 + 3 * 8, 9 + 128, -12, 0, 77]];
  const extended = [
    [14, 'Uint8', 2 + 3 * 16, 4, 9],
    [18, 'Int16', -2000, 77],
  ];
  return bytesWith(
    POINT_BYTES[format] + extraBytes,
    [0, 'Int32', x, -7, 40659],
    [12, 'Uint16', 600],
    ...(format < 6 ? legacy : extended),
    ...(TIME_AT[format] ? [[TIME_AT[format], 'Float64', 1.25]] : []),
    ...(COLOR_AT[format] ? [[COLOR_AT[format], 'Uint16', 1, 2, 300]] : []),
    ...(format === 8 || format === 10 ? [[36, 'Uint16', 5]] : []),
  );
}

const geoKeys = (...pairs) => {
  const keys = pairs.flatMap(([key, value]) => [key, 0, 1, value]);
  return record('LASF_Projection', 34735, pack([['Uint16', 1, 1, 0, pairs.length, ...keys]]));
};
const wkt = record('LASF_Projection', 2112, 'PROJCS["a"]\0', true);

describe('LAS', () => {
  test.each([...POINT_BYTES.keys()])('point format %i', async (format) => {
    const minor = [1, 1, 2, 2, 3, 3][format] ?? 4;
    const mesh = await parse(lasFile([pointIn(format)], { format, minor }), lenient);
    expect([...mesh.positions]).toEqual([848899.7, -0.07, 406.59]);
    expect(valuesOf(mesh.vertexAttributes)).toEqual({
      intensity: [600],
      classification: [9],
      classificationFlags: [4],
      returnNumber: [2],
      numberOfReturns: [3],
      scanAngle: [-12],
      pointSourceId: [77],
      gpsTime: TIME_AT[format] && [1.25],
      color: COLOR_AT[format] && [1, 2, 300],
      nearInfrared: format === 8 || format === 10 ? [5] : undefined,
    });
  });

  test('LAS 1.0 has a whole byte for the class', async () => {
    const mesh = await parse(lasFile([pointIn(0)], { minor: 0 }));
    expect(valuesOf(mesh.vertexAttributes).classification).toEqual([137]);
  });

  test('a coordinate is the correctly rounded decimal', () => {
    const digits = fc.bigInt(-(10n ** 14n), 10n ** 14n);
    fc.assert(
      fc.property(fc.integer(), digits, digits, fc.nat(20), (count, scale, offset, places) => {
        const values = Float64Array.of(count);
        scaleCounts(values, 0, 1, Number(`${scale}e-${places}`), Number(`${offset}e-2`));
        const exact = BigInt(count) * scale * 100n + offset * 10n ** BigInt(places);
        expect(values[0]).toBe(Number(`${exact}e-${places + 2}`));
      }),
      { numRuns: 3000 },
    );
  });

  test('described extra bytes are attributes', async () => {
    const point = pointIn(0, 1, 5);
    point.writeInt16LE(-3, 23);
    const unknown = bytesWith(192, [2, 'Uint8', 0, 3]);
    const height = bytesWith(192, [2, 'Uint8', 4, 8], [4, 'height'], [112, 'Float64', 0.1]);
    const records = [record('LASF_Spec', 4, Buffer.concat([unknown, height]))];
    const warnings = [];
    const mesh = await parse(lasFile([point], { records }), warningsInto(warnings));
    expect(valuesOf(mesh.vertexAttributes).height).toEqual([-0.3]);
    expect(warnings).toEqual(['3 extra bytes of each point were left out']);
  });

  test('keeps the coordinate system', async () => {
    const records = [geoKeys([2048, 4269], [3072, 26915], [3076, 9001], [4096, 5703])];
    const metadataOf = async (options) => (await parse(lasFile([pointIn(0)], options))).metadata;
    expect(await metadataOf({ records })).toEqual({
      coordinateSystem: 'EPSG:26915+5703',
      units: 'm',
    });
    expect(await metadataOf({ extended: [wkt] })).toEqual({ coordinateSystem: 'PROJCS["a"]' });
  });

  test.each([
    [{ count: 3 }, /ends before the last of the 3 points/],
    [{ count: 0 }, /more follows than the header's 0 points/],
    [{ scale: 0 }, /a scale is 0/],
    [{ format: 11 }, /point format 11/],
    [{ format: 3 }, /cannot have 20 bytes/],
  ])('refuses %j', (options, cause) =>
    expect(parse(lasFile([pointIn(0), pointIn(0)], options))).rejects.toThrow(cause),
  );
});

describe('LAZ', () => {
  const pointsIn = (format) => Array.from({ length: 20 }, (_, x) => pointIn(format, x));
  const zip = (format, options) =>
    lazFile(
      pointsIn(format).map((point) => loneChunk(point, format)),
      { format, ...options },
    );

  test.each([
    [0, { chunkSize: 1 }],
    [3, {}],
    [6, { extended: [wkt] }],
    [8, { chunkSize: 1 }],
  ])('chunks of format %i read like LAS', async (format, options) => {
    const listeners = process.listenerCount('unhandledRejection');
    const plain = lasFile(pointsIn(format), { format, ...options });
    expect(await parse(zip(format, options))).toEqual(await parse(plain));
    expect(process.listenerCount('unhandledRejection')).toBe(listeners);
  });

  test('no points', async () => expect((await parse(lazFile([]))).positions).toHaveLength(0));

  test('refuses a cut file, and waveforms', async () => {
    await expect(parse(zip(0).subarray(0, 600))).rejects.toThrow(/table of chunks is missing/);
    await expect(parse(zip(4), lenient)).rejects.toThrow(/waveforms/);
  });

  test.each([
    [
      'LAS',
      lasFile(pointsIn(7).slice(0, 2), {
        format: 7,
        records: [geoKeys([3072, 1])],
        extended: [wkt],
      }),
    ],
    ['LAZ', lazFile([loneChunk(pointIn(3), 3), loneChunk(pointIn(3), 3)], { format: 3 })],
    ['layered LAZ', lazFile([loneChunk(pointIn(7), 7)], { format: 7 })],
  ])('damaged %s ends cleanly', (_, bytes) => expectCleanEnds(bytes, 'las'));
});
