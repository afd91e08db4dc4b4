import { createAttribute, createBlock, createMesh } from '@meshpipe/core';
import { labelsOfMesh } from '@meshpipe/repair';
import { labels, markSingular } from '@meshpipe/repair/stream';
import { gatherMesh, streamMesh } from '@meshpipe/stream';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { chunksOf, tiny } from '../../../test/support/streams.js';
import { tetraBox } from '../../../test/support/volumes.js';
import {
  KINDS,
  checkerboard,
  labelled,
  noisyMesh,
  painted,
  pixels,
  singularByLabel,
  singularVertices,
  voxels,
} from './labelled.js';

const countOf = (mesh) => labelsOfMesh(mesh).report.singularVertices;

describe('singular vertices', () => {
  it('a checkerboard of four pixels has one, for both labels', () => {
    const each = { cells: 4, volume: 2, singularVertices: 1 };
    expect(labelsOfMesh(checkerboard()).report).toMatchObject({
      singularVertices: 1,
      firstSingularVertex: [1, 1, 0],
      labels: [0, 1].map((label) => ({ label, ...each })),
    });
  });

  it.each([
    ['a corner', '2,2,2', 1],
    ['an edge', '2,2,1', 2],
    ['a face', '2,1,1', 0],
  ])('two voxels that share %s', (_, other, count) => {
    const { report } = labelsOfMesh(painted(voxels(4), { '1,1,1': 1, [other]: 1 }));
    expect(report.singularVertices).toBe(count);
    // The background is in one piece, and pinches all the same.
    expect(report.labels.map((one) => one.singularVertices)).toEqual([count, count]);
  });

  it('three labels may meet, and a label may not touch the outside at a vertex alone', () => {
    expect(countOf(painted(pixels(2), { '0,0,0': 1, '1,0,0': 2 }))).toBe(0);
    const wedge = labelled(pixels(2), ([x, y]) => Number(x > 1 && y < 1 && y > x - 1));
    expect(labelsOfMesh(wedge).marks[1]).toBe(1);
  });

  it('where the mesh itself pinches, a vertex is told apart', () => {
    const pinched = tetraBox([2, 2, 2], (x, y, z) => x === y && y === z);
    const { report, marks } = labelsOfMesh(labelled(pinched, () => 1));
    expect(report).toMatchObject({ singularVertices: 0, nonManifoldVertices: 1 });
    expect(marks[13]).toBe(2);
  });

  it.each(KINDS)('are those where the boundary of a label is no manifold: %s', (kind) => {
    const side = KINDS.indexOf(kind) < 2 ? 10 : 4;
    const property = fc.property(fc.nat(), fc.integer({ min: 2, max: 8 }), (seed, count) => {
      const mesh = noisyMesh(kind, side, count, seed, 3);
      const { report, marks } = labelsOfMesh(mesh);
      const expected = singularByLabel(mesh);
      expect(new Set([...marks.keys()].filter((v) => marks[v]))).toEqual(singularVertices(mesh));
      for (const row of report.labels) {
        expect(row.singularVertices).toBe(expected.get(row.label).length);
      }
    });
    fc.assert(property, { numRuns: 8 });
  });

  it.each(['triangles', 'tetrahedra'])('are the same in tiny chunks: %s', async (kind) => {
    const mesh = noisyMesh(kind, kind === 'triangles' ? 30 : 6, 5, 1);
    const { report, marks } = labelsOfMesh(mesh);
    const rows = report.labels.map((row) => ({ ...row, volume: expect.closeTo(row.volume, 9) }));
    expect(await labels(streamMesh(mesh, tiny), tiny)).toEqual({ ...report, labels: rows });
    const marked = await gatherMesh(await chunksOf(streamMesh(mesh, tiny), markSingular(tiny)));
    expect(marked.vertexAttributes).toMatchObject([{ name: 'singular', values: marks }]);
  });
});

describe('the labels of a mesh', () => {
  const withAttributes = (...cellAttributes) => {
    const square = pixels(1);
    return { ...square, cells: [{ ...square.cells[0], cellAttributes }] };
  };
  const whole = (name) => createAttribute(name, 1, Int32Array.of(1, 2));

  it('are in the usual attribute, the only one, or the one that is named', () => {
    const nameIn = (mesh, attribute?) => labelsOfMesh(mesh, { attribute }).report.attribute;
    expect(nameIn(withAttributes(whole('zone'), whole('material')))).toBe('material');
    expect(nameIn(withAttributes(whole('zone')))).toBe('zone');
    expect(nameIn(withAttributes(whole('zone'), whole('label')), 'zone')).toBe('zone');
  });

  it.each([
    [/no labels/, pixels(1)],
    [/choose among a, b with --attribute/, withAttributes(whole('a'), whole('b'))],
    [/is NaN/, withAttributes(createAttribute('label', 1, Float32Array.of(1, NaN)))],
    [/type quad/, createMesh(pixels(1).positions, [createBlock('quad', [0, 1, 3, 2])])],
  ])('are refused with %s', (message, mesh) => {
    expect(() => labelsOfMesh(mesh)).toThrow(message);
  });
});
