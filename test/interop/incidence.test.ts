import { pipeline } from 'node:stream/promises';
import { writeMesh } from '@meshpipe/formats/stream';
import { partition } from '@meshpipe/incidence/stream';
import { streamMesh } from '@meshpipe/stream';
import { expect } from 'vitest';
import { plain } from '../../packages/formats/test/support.js';
import { markedCube, volumeOf } from '../../packages/incidence/test/support.js';
import { rowsOf } from '../support/meshes.js';
import { tiny } from '../support/streams.js';
import { createScratch, readBy, testWith } from './others.js';

const scratch = createScratch();
const VTK_QUADRATIC_TETRA = 24;

testWith('vtk')('VTK reads a partition, and finds one place for each unknown', async () => {
  const path = scratch('parts & pieces.pvtu');
  const stage = partition({ ...tiny, parts: 5, order: 2 });
  await pipeline(streamMesh(markedCube(4), tiny), stage, writeMesh(path, plain));
  const { positions, cells, vertexData, cellData } = readBy('vtk', path);
  const solids = cells.filter(({ type }) => type === VTK_QUADRATIC_TETRA);
  const all = Float64Array.from(positions);
  const volume = solids.reduce((sum, { vertices }) => sum + volumeOf(all, vertices.slice(0, 4)), 0);
  expect(volume).toBeCloseTo(64, 10);
  expect([...new Set(cellData.part)]).toEqual([0, 1, 2, 3, 4]);
  const places = rowsOf(all, 3).map((point, v) => `${vertexData.dof[v]} at ${point}`);
  expect([new Set(places).size, new Set(vertexData.dof).size]).toEqual([729, 729]);
  expect(Math.max(...vertexData.dof)).toBe(728);
});

testWith('meshio')('meshio reads DOLFIN XML', async () => {
  const mesh = markedCube(1);
  const path = scratch('cube.xml');
  await pipeline(streamMesh(mesh, tiny), writeMesh(path, plain));
  const { positions, cells } = readBy('meshio', path);
  expect(positions).toEqual([...mesh.positions]);
  expect(cells.flatMap(({ vertices }) => vertices)).toEqual([...mesh.cells[2].indices]);
});
