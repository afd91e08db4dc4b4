import { createAttribute, createBlock, createMesh } from '@meshpipe/core';
import { refineMesh } from '@meshpipe/refinement';
import { refine } from '@meshpipe/refinement/stream';
import { createEngine, gatherMesh, streamMesh } from '@meshpipe/stream';
import { describe, expect, it } from 'vitest';
import { contentOf } from '../../../test/support/meshes.js';
import { chunksOf, throughStages, tiny } from '../../../test/support/streams.js';
import { SOUND, measure, outlineOf, rectangle, wedge } from './refine-oracle.js';
import size from './size-function.js';

async function run(input, options) {
  let report;
  const stage = refine({ ...tiny, ...options, onWarning() {}, onReport: (r) => (report = r) });
  const mesh = await throughStages(input, stage);
  const found = measure(mesh);
  expect(found).toMatchObject(SOUND);
  expect(report.triangles).toBe(found.triangles);
  return { mesh, report, found };
}

/** A room with a wall across it, and a dangling one. */
const room = outlineOf(
  [
    [
      [0, 0],
      [7, 0],
      [7, 1],
      [2, 1.5],
      [2, 5],
      [0, 5],
    ],
  ],
  [
    [
      [0, 3],
      [2, 3.3],
    ],
    [
      [1, 0.5],
      [4, 0.7],
    ],
  ],
  { units: 'm' },
);

/** Clockwise, far from Delaunay, and with two labels but no line. */
function shearedGrid(side) {
  const cells = [...Array(side * side).keys()];
  const positions = [...Array((side + 1) ** 2).keys()].flatMap((vertex) => {
    const [i, j] = [vertex % (side + 1), Math.floor(vertex / (side + 1))];
    return [i + j + 0.1 * Math.sin(vertex), 0.45 * j + 0.02 * Math.sin(3 * vertex), 0];
  });
  const indices = cells.flatMap((cell) => {
    const a = cell + Math.floor(cell / side);
    return [a, a + side + 2, a + 1, a, a + side + 1, a + side + 2];
  });
  const labels = Int32Array.from(
    cells.flatMap((cell) => Array(2).fill(Number(2 * cell < side * side))),
  );
  const block = {
    ...createBlock('triangle', indices),
    cellAttributes: [createAttribute('label', 1, labels)],
  };
  return createMesh(positions, [block]);
}

describe('refine', () => {
  it('equals the kernel on a mesh of one chunk', async () => {
    const { mesh } = await run(room, { chunkSize: 4096, maxArea: 0.1 });
    expect(contentOf(mesh)).toEqual(contentOf(refineMesh(room, { maxArea: 0.1 }).mesh));
    expect(mesh.metadata).toEqual({ units: 'm' });
  });

  it.each([{}, { selector: 'circumcenter' }, { driver: 'recursive', nonObtuse: true }])(
    'grows over many chunks with no seam: %j',
    async (others) => {
      const options = { ...others, maxArea: 0.004 };
      const { found, report } = await run(room, options);
      const whole = refineMesh(room, options).mesh.cells.find(({ type }) => type === 'triangle');
      expect(Math.abs((3 * found.triangles) / whole.indices.length - 1)).toBeLessThan(0.1);
      expect(found).toMatchObject({ euler: 1, ...(others.nonObtuse && { obtuse: 0 }) });
      expect(found.area).toBeCloseTo(16.25, 10);
      expect(found.under(28)).toBe(report.nonObtuse?.spoiled ?? 0);
      expect(found.largest).toBeLessThanOrEqual(0.004);
    },
  );

  it.each([{ minAngle: 0 }, {}, { driver: 'one-scan', presplit: true }])(
    'flips and refines a triangulation of many chunks: %j',
    async (options) => {
      const input = shearedGrid(22);
      const { found, report } = await run(input, options);
      const whole = measure(refineMesh(input, options).mesh);
      const labelled = ({ faces }) => faces.reduce((sum, { area, label }) => sum + area * label, 0);
      expect(Math.abs(found.triangles / whole.triangles - 1)).toBeLessThan(0.1);
      expect(labelled(found)).toBeCloseTo(-labelled(measure(input)), 9);
      expect(found.under(options.minAngle ?? 28)).toBe(report.atSharpCorners + report.givenUp);
      if (!options.driver) expect(report.givenUp).toBe(0);
    },
  );

  it('counts the triangles of a sharp corner that spans chunks', async () => {
    const { found, report } = await run(outlineOf([wedge(2, 10, 9)]), {
      maxArea: 0.0005,
      stats: true,
    });
    expect(report).toMatchObject({ givenUp: 0, atSharpCorners: found.under(28) });
    expect(report.stages.refined.minAngle).toBeGreaterThan(27.999);
  });

  it('cuts by x and y, however rough z is', async () => {
    const flat = shearedGrid(22);
    const positions = flat.positions.map((x, at) => (at % 3 === 2 ? 1000 * Math.sin(at * at) : x));
    const rounds = new Set();
    const onProgress = ({ phase }) => /^refining, round \d+$/.test(phase) && rounds.add(phase);
    const { report } = await run({ ...flat, positions }, { maxArea: 0.1, onProgress });
    expect(report.givenUp).toBe(0);
    expect(rounds.size).toBeLessThan(25);
  });

  it('stops at maxAdded', async () => {
    const { report } = await run(outlineOf([rectangle(1, 1)]), { maxArea: 1e-30, maxAdded: 3000 });
    expect(report.addedVertices).toBe(3000);
  });

  it('gives the same chunks for a size function here and for its module in workers', async () => {
    const engine = createEngine({ threads: 2, memory: 2 ** 30 });
    const refined = (maxArea) =>
      chunksOf(streamMesh(room, tiny), refine({ engine, chunkSize: 1024, maxArea }));
    const here = await refined(size);
    expect(await refined(new URL('size-function.js', import.meta.url))).toEqual(here);
    expect(measure(await gatherMesh(here)).largest).toBeLessThan(size(7));
    await engine.close();
  });

  it('passes an empty stream', async () => {
    expect((await throughStages(createMesh(), refine(tiny))).cells).toEqual([]);
  });
});
