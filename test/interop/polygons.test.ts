import { pipeline } from 'node:stream/promises';
import { readMesh, writeMesh } from '@meshpipe/formats/stream';
import { polygonize } from '@meshpipe/polygonal/stream';
import { gatherMesh, streamMesh } from '@meshpipe/stream';
import { expect, test } from 'vitest';
import { plain } from '../../packages/formats/test/support.js';
import {
  checkPolygons,
  polygonsOf,
  ruggedMesh,
} from '../../packages/polygonal/test/polylla-support.js';
import { pointsOf } from '../support/meshes.js';
import { collect, tiny } from '../support/streams.js';
import { createScratch, readAllBy, testWith } from './others.js';

const scratch = createScratch();
const VTK_POLYGON = 7;

/** From a file to a file in small chunks; gives what the second one holds. */
async function polygonizeFile(input, target, options = {}) {
  const source = scratch('triangles.vtu');
  await pipeline(streamMesh(input, plain), writeMesh(source, plain));
  await pipeline(
    readMesh(source, tiny),
    polygonize({ ...tiny, ...options }),
    writeMesh(target, plain),
  );
  return gatherMesh(readMesh(target, plain));
}

test('vertices keep their order, and the map names the polygons as they are written', async () => {
  const input = ruggedMesh(1500, 5);
  let polygonOfTriangle;
  const onMap = async (batches) => {
    polygonOfTriangle = (await collect(batches)).flatMap((batch) => [...batch]);
  };
  const mesh = await polygonizeFile(input, scratch('mapped.vtu'), { onMap });
  expect(pointsOf(mesh)).toEqual(pointsOf(input));
  checkPolygons(input, { mesh, polygonOfTriangle });
});

testWith('vtk')('VTK reads the polygons', async () => {
  const input = ruggedMesh(300, 1);
  const paths = [scratch('polygons.vtu'), scratch('polygons.vtk')];
  const meshes = [await polygonizeFile(input, paths[0]), await polygonizeFile(input, paths[1])];
  readAllBy('vtk', paths).forEach(({ positions, cells }, i) => {
    const polygons = cells.filter(({ type }) => type === VTK_POLYGON);
    expect(positions).toEqual([...input.positions]);
    expect(polygons.length).toBeGreaterThan(80);
    expect(polygons.map(({ vertices }) => vertices)).toEqual(polygonsOf(meshes[i]));
  });
});
