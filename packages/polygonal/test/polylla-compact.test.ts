import { createPemb } from '@meshpipe/compact-codecs/pemb';
import { polygonizeHalfedges, polygonizeMesh } from '@meshpipe/polygonal';
import { compactBackend, unlabelled } from '@meshpipe/polygonal/internal';
import { TriangleHalfedges } from '@meshpipe/halfedge';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { grid, pointsOf, torus } from '../../../test/support/meshes.js';
import { CUBE, meshOfFaces } from '../../../test/support/polygons.js';
import { delaunayMesh, pinchedRing, polygonsOf, ruggedMesh } from './polylla-support.js';

function expectPlainResult(input, options) {
  const { report, ...plain } = polygonizeMesh(input, options);
  const expected = { ...plain, report: { ...report, seconds: expect.anything() } };
  expect(polygonizeMesh(input, { ...options, compact: true })).toEqual(expected);
}

test.each([{ repair: 'middle', map: true }, { repair: 'area' }, { classes: true }])(
  'compact gives the same result, in the same order: %o',
  (options) => {
    const check = (seed) => expectPlainResult(ruggedMesh(300, seed), options);
    fc.assert(fc.property(fc.nat(), check), { numRuns: 8 });
    for (const input of [pinchedRing(40), grid(5)]) expectPlainResult(input, options);
  },
);

test('compact walks a PEMB, unless the triangles form a handle', () => {
  const walked = ({ cells, positions }) => {
    const plain = new TriangleHalfedges(cells[0].indices, positions.length / 3);
    return compactBackend(unlabelled(plain, positions)).walked.mesh;
  };
  expect(walked(grid(4))).not.toBeInstanceOf(TriangleHalfedges);
  expect(walked(torus(4))).toBeInstanceOf(TriangleHalfedges);
});

test.each(['middle', 'area'])('a PEMB is polygonized as it is, by the %s', (repair) => {
  const input = delaunayMesh(3000, 5);
  const { pemb, vertexSources } = createPemb(input);
  const points = pointsOf(input);
  const positions = Float64Array.from([...vertexSources].flatMap((vertex) => points[vertex]));
  const block = polygonizeHalfedges(pemb, positions, { repair });
  const cells = [{ ...block, indices: block.indices.map((vertex) => vertexSources[vertex]) }];
  const { mesh } = polygonizeMesh(input, { repair });
  expect(polygonsOf({ cells }).sort()).toEqual(polygonsOf(mesh).sort());
});

test('halfedges that Polylla cannot walk are refused', () => {
  const { pemb } = createPemb(meshOfFaces([[0, 1, 2]]));
  const clockwise = Float64Array.of(0, 0, 0, 0, 1, 0, 1, 0, 0);
  expect(() => polygonizeHalfedges(pemb, clockwise)).toThrow(/face 0 is not counter-clockwise/);
  expect(() => polygonizeHalfedges(pemb, clockwise.subarray(3))).toThrow(/3 vertices need/);
  const quads = createPemb(meshOfFaces(CUBE)).pemb;
  expect(() => polygonizeHalfedges(quads, new Float64Array(24))).toThrow(/face 0 is no triangle/);
});
