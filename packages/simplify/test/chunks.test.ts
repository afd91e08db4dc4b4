import { createMesh } from '@meshpipe/core';
import { simplifyMesh } from '@meshpipe/simplify';
import { createEngine } from '@meshpipe/stream';
import { describe, expect, it } from 'vitest';
import { contentOf, grid, spellCells, topologyOf, torus } from '../../../test/support/meshes.js';
import { starvedEngine, tiny } from '../../../test/support/streams.js';
import { centreOf, countOf, facesOf, rmsError, streamed, withFaceValues } from './support.js';

describe('simplifying in chunks', () => {
  it('equals the kernel when the mesh is one chunk', async () => {
    const original = torus(30, 0.03);
    const { mesh, report } = await streamed(original, { ratio: 0.2 }, { ...tiny, chunkSize: 2000 });
    const whole = simplifyMesh(original, { ratio: 0.2 });
    expect(contentOf(mesh)).toEqual(contentOf(whole.mesh));
    expect(report).toEqual(whole.report);
  });

  it.each([0.05, 0.4])('is as good in 50 chunks as in one, at a ratio of %d', async (ratio) => {
    const original = torus(120, 0.03);
    const { mesh } = await streamed(original, { ratio }, { ...tiny, chunkSize: 600 });
    const whole = simplifyMesh(original, { ratio }).mesh;
    expect(countOf(mesh)).toBe(countOf(whole));
    expect(rmsError(original, mesh) / rmsError(original, whole)).toBeLessThan(1.1);
  });

  it('spends the triangles where the shape needs them, not chunk by chunk', async () => {
    const halfFlat = grid(
      80,
      (x, y) => 0.2 * Math.max(0, x - 0.5) ** 2 * Math.sin(40 * x) * Math.sin(30 * y),
    );
    const { mesh } = await streamed(halfFlat, { cells: 2000 });
    expect(facesOf(mesh).filter((face) => centreOf(face)[0] < 0.45).length).toBeLessThan(40);
    expect(Math.abs(countOf(mesh) - 2000)).toBeLessThanOrEqual(20);
  });

  it('does so too when labels hold much of the mesh in place', async () => {
    const ripples = (x, y) => 0.02 * Math.sin(40 * x) * Math.sin(30 * y);
    const thirds = grid(72, (x, y) => (x > 2 / 3 ? ripples(x, y) : 0));
    const labelled = withFaceValues(thirds, 'label', Int32Array, ([x, y]) => [
      x < 1 / 3 ? 1e6 * x + 1e3 * y : 0,
    ]);
    const { mesh } = await streamed(labelled, { cells: 5000 }, { ...tiny, chunkSize: 600 });
    const isFlatAndFree = ([x]) => x > 0.38 && x < 0.62;
    expect(facesOf(mesh).map(centreOf).filter(isFlatAndFree).length).toBeLessThan(120);
  });

  it('is as good where the first rounds are rough', async () => {
    const original = torus(170, 0.03);
    const { mesh } = await streamed(original, { cells: 1000 }, { ...tiny, chunkSize: 4000 });
    const whole = simplifyMesh(original, { cells: 1000 }).mesh;
    expect(topologyOf(mesh)).toEqual(topologyOf(original));
    expect(rmsError(original, mesh) / rmsError(original, whole)).toBeLessThan(1.1);
  });

  it('leaves no dense border behind at an error limit', async () => {
    const options = { error: 0.003 };
    const { mesh } = await streamed(torus(100), options);
    expect(countOf(mesh) / countOf(simplifyMesh(torus(100), options).mesh)).toBeLessThan(1.08);
  });

  it.each(['collapse', 'stream', 'cluster'])(
    'by %s, does not depend on threads or memory',
    async (method) => {
      const threaded = createEngine({ threads: 3 });
      const results = [];
      for (const engine of [tiny.engine, starvedEngine(), threaded]) {
        const { mesh } = await streamed(
          torus(50, 0.03),
          { ratio: 0.2, method },
          { engine, chunkSize: 500 },
        );
        results.push(spellCells(mesh).join('\n'));
      }
      await threaded.close();
      expect(new Set(results).size).toBe(1);
    },
  );

  it('warns once of a count that it cannot reach, and of a mesh with no faces', async () => {
    expect((await streamed(torus(20), { cells: 4 })).warnings).toEqual([
      expect.stringMatching(/stopped at \d+ cells, not 4: going on would change the topology/),
    ]);
    const cloud = await streamed(createMesh([1, 2, 3]), { ratio: 0.5 });
    expect(cloud.warnings).toEqual([expect.stringMatching(/no faces.*--method cluster/)]);
    expect([...cloud.mesh.positions]).toEqual([1, 2, 3]);
  });

  it('warns of a name to ignore that no attribute has', async () => {
    const { warnings } = await streamed(torus(8), { ratio: 1, ignore: ['lable'] });
    expect(warnings).toEqual([expect.stringMatching(/"lable".*no such attribute/)]);
  });

  it('refuses a whole-mesh option early, naming the memory that would do', async () => {
    const options = { engine: starvedEngine(), chunkSize: 256 };
    await expect(streamed(torus(20), { ratio: 0.5, metric: 'hausdorff' }, options)).rejects.toThrow(
      /--metric hausdorff needs about .* use --memory \d+M/,
    );
  });
});
