import { describe, expect, test } from 'vitest';
import { curvatureMesh, normalsMesh, smoothMesh, subdivideMesh } from '@meshpipe/surface';
import { withNumbers } from '@meshpipe/stream/internal';
import { curvature, normals, smooth, subdivide } from '@meshpipe/surface/stream';
import { contentOf, spellCells, spellVertices } from '../../../test/support/meshes.js';
import { throughStages, tiny } from '../../../test/support/streams.js';
import { STREAMED } from './surfaces.js';

async function streamed(input, stage, options) {
  let report;
  const heard = { onReport: (figures) => (report = figures), onWarning: () => undefined };
  return {
    mesh: await throughStages(withNumbers(input), stage({ ...options, ...tiny, ...heard })),
    report,
  };
}

const inOrder = ({ mesh, report }) => [spellVertices(mesh), spellCells(mesh), report];

describe.each(Object.entries(STREAMED))('in the smallest chunks of %s', (_, input) => {
  test.each([
    ['normals', {}, normals, normalsMesh],
    ['normals', { creaseAngle: 20, weights: 'area' }, normals, normalsMesh],
    ['curvature', { tensor: true }, curvature, curvatureMesh],
    ['curvature', { rings: 2 }, curvature, curvatureMesh],
    ['smooth', { iterations: 7, featureAngle: 50 }, smooth, smoothMesh],
    ['smooth', { iterations: 7, method: 'cotangent' }, smooth, smoothMesh],
    ['smooth', { iterations: 2, method: 'bilaplacian' }, smooth, smoothMesh],
  ])("%s %j gives the kernel's bits, order and report", async (_, options, stage, kernel) => {
    expect(inOrder(await streamed(input, stage, options))).toEqual(inOrder(kernel(input, options)));
  });

  test('smooth finds the same normals as its kernel', async () => {
    const shaded = normalsMesh(input, { creaseAngle: 30 }).mesh;
    const options = { iterations: 1, method: 'uniform' };
    expect(inOrder(await streamed(shaded, smooth, options))).toEqual(
      inOrder(smoothMesh(shaded, options)),
    );
  });

  test.each([
    { scheme: 'loop', featureAngle: 50 },
    { scheme: 'catmull-clark' },
    { scheme: 'edge-quad' },
  ])("subdivide %j gives the kernel's bits", async (options) => {
    const levels = input === STREAMED['a battered sheet'] ? 2 : 1;
    const { mesh, report } = await streamed(input, subdivide, { ...options, levels });
    const expected = contentOf(subdivideMesh(input, { ...options, levels }));
    expect(contentOf(mesh)).toEqual(expected);
    expect(report.cellsAfter).toBe(expected.cells.length);
  });
});
