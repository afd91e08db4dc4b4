// The corpus's non-manifold models as polygon meshes, and their duals in small chunks.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { countCells, countVertices } from '@meshpipe/core';
import { readMesh } from '@meshpipe/formats/stream';
import { fromMesh, validatePolygonMesh } from '@meshpipe/halfedge';
import { dualMesh } from '@meshpipe/polygonal';
import { dual } from '@meshpipe/polygonal/stream';
import { gatherMesh } from '@meshpipe/stream';
import { expect, test } from 'vitest';
import { throughStages, tiny } from '../support/streams.js';

const corpus =
  process.env.CORPUS ?? fileURLToPath(new URL('../../../shared/corpus', import.meta.url));

test.skipIf(!existsSync(corpus)).each([
  ['beetle.obj', 'more than two faces'],
  ['moebius.obj', 'wound in opposite ways'],
  ['non_manif_hole.ply', 'pinched'],
])('%s is refused or split, and its dual has a cell for each fan', async (name, fault) => {
  const input = await gatherMesh(readMesh(join(corpus, 'models', name), { onWarning() {} }));
  expect(() => fromMesh(input)).toThrow(fault);
  const split = fromMesh(input, { nonManifold: 'split' });
  validatePolygonMesh(split);
  expect(split.faceCount).toBe(countCells(input));
  const { mesh, report } = dualMesh(input);
  expect(report.polygons + report.droppedVertices).toBe(split.vertexCount);
  const streamed = await throughStages(input, dual(tiny));
  expect([countVertices(streamed), countCells(streamed)]).toEqual([
    countVertices(mesh),
    report.polygons,
  ]);
});
