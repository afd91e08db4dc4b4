import { pipeline } from 'node:stream/promises';
import { writeMesh } from '@meshpipe/formats/stream';
import { polyhedralize } from '@meshpipe/polyhedral/stream';
import { streamMesh } from '@meshpipe/stream';
import { expect } from 'vitest';
import { plain } from '../../packages/formats/test/support.js';
import {
  randomTetrahedra,
  scrambled,
  sum,
  tetrahedraOf,
  volumeOf,
} from '../../packages/polyhedral/test/cells-support.js';
import { pointsOf } from '../support/meshes.js';
import { collect, tiny } from '../support/streams.js';
import { createScratch, readAllBy, testWith } from './others.js';

const scratch = createScratch();
const VTK_POLYHEDRON = 42;

testWith('vtk')(
  'VTK reads the polyhedra, and finds in each the volume of its tetrahedra',
  async () => {
    const input = scrambled(randomTetrahedra(200, 1), 1);
    const points = pointsOf(input);
    const cells = tetrahedraOf(input);
    const numbered = {
      ...input,
      vertexNumbers: Float64Array.from(points.keys()),
      cells: [{ ...input.cells[0], cellNumbers: Float64Array.from(cells.keys()) }],
    };
    let map;
    const onMap = async (batches) => {
      map = (await collect(batches)).flatMap((batch) => [...batch]);
    };
    const paths = [scratch('polyhedra.vtu'), scratch('polyhedra.vtk')];
    for (const path of paths) {
      await pipeline(
        streamMesh(numbered, tiny),
        polyhedralize({ ...tiny, onMap, onWarning() {} }),
        writeMesh(path, plain),
      );
    }
    const volumes = cells.map((cell) => Math.abs(volumeOf(cell.map((vertex) => points[vertex]))));
    for (const found of readAllBy('vtk', paths)) {
      expect(found.positions).toEqual([...input.positions]);
      expect(found.cellCount).toBe(new Set(map).size);
      found.cells.forEach(({ type, volume }, cell) => {
        expect(type).toBe(VTK_POLYHEDRON);
        expect(volume).toBeCloseTo(sum(volumes.filter((_, t) => map[t] === cell)), 12);
      });
    }
  },
);
