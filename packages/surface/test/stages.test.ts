import { describe, expect, test } from 'vitest';
import { curvatureMesh, normalsMesh } from '@meshpipe/surface';
import { withNumbers } from '@meshpipe/stream/internal';
import { curvature, normals } from '@meshpipe/surface/stream';
import { spellCells, spellVertices } from '../../../test/support/meshes.js';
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
  ])("%s %j gives the kernel's bits, order and report", async (_, options, stage, kernel) => {
    expect(inOrder(await streamed(input, stage, options))).toEqual(inOrder(kernel(input, options)));
  });
});
