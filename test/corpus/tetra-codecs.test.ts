// The sizes of tetrahedra in docs/codecs.md.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { encodePiece, gridOver } from '@meshpipe/compact-codecs/internal';
import { boundsOf, createBlock, createMesh, findBlock } from '@meshpipe/core';
import { readMesh } from '@meshpipe/formats/stream';
import { gatherMesh } from '@meshpipe/stream';
import { describe, expect, test } from 'vitest';
import { connectivityBounds } from '../../packages/compact-codecs/dist/cells/bounds.js';
import {
  alternatingGrid,
  randomDelaunay,
} from '../../packages/compact-codecs/test/tetra-meshes.js';

const corpus =
  process.env.CORPUS ?? fileURLToPath(new URL('../../../shared/corpus', import.meta.url));
const page = readFileSync(new URL('../../docs/codecs.md', import.meta.url), 'utf8');
const volume = (name) => () =>
  gatherMesh(readMesh(join(corpus, 'volumes', name), { threads: 1, onWarning() {} }));

function measure(mesh) {
  const [tetrahedra, triangles] = ['tetra', 'triangle'].map((type) => findBlock(mesh, type));
  const grid = gridOver(boundsOf(mesh.positions), 16);
  const partsOf = (blocks, codec = 'cut-border') => {
    const bare = blocks.map(({ type, indices }) => createBlock(type, indices));
    return encodePiece(createMesh(mesh.positions, bare), { grid, codec }).parts;
  };
  const [cells, vertices] = [tetrahedra.indices.length / 4, mesh.positions.length / 3];
  const { connectivity, positions } = partsOf([tetrahedra]);
  const marks = triangles && partsOf([tetrahedra, triangles]).connectivity - connectivity;
  return [
    cells.toLocaleString('en-US'),
    (connectivityBounds(tetrahedra, vertices).entropy / cells).toFixed(2),
    (connectivity / cells).toFixed(2),
    (partsOf([tetrahedra], 'grow-fold').connectivity / cells).toFixed(2),
    (positions / vertices).toFixed(1),
    triangles ? ((3 * marks) / triangles.indices.length).toFixed(2) : '-',
  ];
}

describe.skipIf(!existsSync(join(corpus, 'volumes')))('the sizes of tetrahedra', () => {
  test.each([
    ['Blunt Fin grid', () => alternatingGrid([39, 31, 31])],
    ['2,000 random points', () => randomDelaunay(2000)],
    ['bunny', volume('bunny.mesh')],
    ['inclusions', volume('inclusions_gmsh_v4_binary.msh')],
    ['layered sphere', volume('layered_sphere.msh')],
    ['socket', volume('socket.1.ele')],
  ])('are as documented for %s', async (name, make) => {
    const row = page.split('\n').find((line) => line.startsWith(`| ${name} `));
    const figures = row.split('|').map((figure) => figure.trim());
    expect(measure(await make())).toEqual(figures.slice(2, -1));
  });
});
