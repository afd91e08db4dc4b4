import {
  countCells,
  countVertices,
  createAttribute,
  createBlock,
  createMesh,
} from '@meshpipe/core';
import { concatMeshes } from '@meshpipe/core/internal';
import { createEngine, gatherMesh } from '@meshpipe/stream';
import {
  Job,
  MIB,
  chunkMesh,
  mapChunks,
  reduceChunks,
  runRounds,
  runWhole,
  runWholeByComponent,
  spoolChunks,
} from '@meshpipe/stream/internal';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  anyMesh,
  contentOf,
  pointsOf,
  scattered,
  torus,
  trianglesOf,
} from '../../../test/support/meshes.js';
import { tiny } from '../../../test/support/streams.js';
import * as kernels from './kernels.js';
import { drive, failureOf, readChunks, withHighKeys } from './support.js';

const few = { numRuns: 15 };

function wire(length) {
  const places = [...Array(length + 1).keys()];
  const lines = places.slice(1).flatMap((end) => [end - 1, end]);
  return createMesh(
    places.flatMap((x) => [x, 0, 0]),
    [createBlock('line', lines)],
  );
}

describe('map', () => {
  it('gives the result in memory, also when shared vertices go', () =>
    fc.assert(
      fc.asyncProperty(anyMesh, async (mesh) => {
        const input = withHighKeys(chunkMesh(mesh, 256));
        const scaled = (job) => mapChunks(job, input, kernels.scale, 2);
        const chunks = await drive((job) => mapChunks(job, scaled(job), kernels.crop, 20), tiny);
        const expected = kernels.cropMesh(kernels.scale.run({ mesh, options: 2 }).mesh, 20).mesh;
        expect(contentOf(await gatherMesh(chunks))).toEqual(contentOf(expected));
        // Such a stream closes keys that no chunk holds.
        const totals = await Job.run(tiny, async (job) =>
          (await spoolChunks(job, chunks)).totals(),
        );
        expect(totals.vertexCount).toBe(countVertices(expected));
      }),
      few,
    ));
});

describe('reduce', () => {
  it('owns each vertex once, and gives a shared one the same id in every chunk', () =>
    fc.assert(
      fc.asyncProperty(anyMesh, async (mesh) => {
        const summaries = await Job.run(tiny, (job) =>
          reduceChunks(job, withHighKeys(chunkMesh(mesh, 256)), {
            name: 'toy',
            task: kernels.listOwned,
            initial: [],
            merge: (all, summary) => [...all, summary],
          }),
        );
        const owned = summaries.flatMap((summary) => summary.owned);
        expect(owned.toSorted((a, b) => a - b)).toEqual([...Array(countVertices(mesh)).keys()]);
        const shared = summaries.flatMap((summary) => summary.shared);
        expect(shared.filter(([vertex, id]) => owned[id] !== vertex)).toEqual([]);
      }),
      few,
    ));
});

describe('rounds', () => {
  it('joins chunks that shrink, and keeps scratch sums whole and to itself', async () => {
    const sums = [];
    const plan = ({ outcomes, totals, index }) => {
      if (index > 0) sums.push(outcomes.reduce((a, b) => a + b));
      return totals.cellCount > 1 ? () => null : undefined;
    };
    const input = withHighKeys(chunkMesh({ ...wire(3000), metadata: { units: 'm' } }, 256));
    const chunks = await drive((job) =>
      runRounds(job, input, { name: 'toy', task: kernels.shortenWire, plan }),
    );
    expect(chunks).toHaveLength(1);
    expect(contentOf(chunks[0].mesh).cells).toEqual(['line  (0,0,0  ) (3000,0,0  )']);
    expect(chunks[0].mesh.metadata).toEqual({ units: 'm' });
    expect(new Set(sums)).toEqual(new Set([6000]));
  });

  it('lets cells rest, wakes those in the way, and gives each back once', async () => {
    const input = { ...wire(2000), metadata: { units: 'm' } };
    let reached = 0;
    let seen = 0;
    const plan = ({ outcomes, totals }) => {
      reached = Math.max(reached, ...outcomes);
      if (reached > 0) seen = Math.max(seen, totals.cellCount);
      return reached < 2000 ? () => reached : undefined;
    };
    const chunks = await drive((job) =>
      runRounds(job, withHighKeys(chunkMesh(input, 256)), {
        name: 'toy',
        task: kernels.walkWire,
        plan,
      }),
    );
    expect(reached).toBe(2000);
    expect(seen).toBeLessThan(1000);
    expect(contentOf(await gatherMesh(chunks))).toEqual(contentOf(input));
    expect(chunks[0].mesh.metadata).toEqual({ units: 'm' });
  });

  it('splits chunks that grow, reaches old borders, and ends when nothing changes', async () => {
    const plan = () => () => 1 / 64;
    const chunks = await drive((job) =>
      runRounds(job, chunkMesh(wire(50), 256), { name: 'toy', task: kernels.refineWire, plan }),
    );
    const places = pointsOf(await gatherMesh(chunks)).map(([x]) => 64 * x);
    expect(places.sort((a, b) => a - b)).toEqual([...Array(3201).keys()]);
  });
});

describe('whole', () => {
  const withSizes = (mesh) => {
    const componentOf = kernels.componentsOf(countVertices(mesh), kernels.cornersOf(mesh));
    const sizes = new Uint32Array(componentOf.length);
    for (const component of componentOf) sizes[component]++;
    const size = createAttribute(
      'size',
      1,
      Uint32Array.from(componentOf, (component) => sizes[component]),
    );
    return { ...mesh, vertexAttributes: [...mesh.vertexAttributes, size] };
  };
  const drivers = Object.entries({ runWhole, runWholeByComponent });
  const toy = { name: 'the toy', memory: () => 0, run: withSizes };

  it.each(drivers)('%s gives the result in memory', (_, driver) =>
    fc.assert(
      fc.asyncProperty(anyMesh, async (mesh) => {
        const input = withHighKeys(chunkMesh({ ...mesh, metadata: { units: 'm' } }, 256));
        const chunks = await drive((job) => driver(job, input, toy));
        expect(contentOf(await gatherMesh(chunks))).toEqual(contentOf(withSizes(mesh)));
        expect(chunks.flatMap((chunk) => chunk.mesh.metadata ?? [])).toEqual([{ units: 'm' }]);
      }),
      few,
    ),
  );

  it("shows the kernel the source's order", async () => {
    const mesh = scattered(torus(20));
    const input = await readChunks(mesh);
    const seen = [];
    const run = (whole) => (seen.push(trianglesOf(whole)), whole);
    await drive((job) => runWhole(job, input, { ...toy, run }));
    expect(seen).toEqual([trianglesOf(mesh)]);
  });

  it('gathers a large component alone, and small ones together', async () => {
    // All in one place, so that every chunk has parts of many.
    const mesh = concatMeshes([torus(30), torus(25), ...Array(200).fill(torus(3))]);
    const counts = [];
    const run = (part) => (counts.push(countCells(part)), part);
    await drive((job) => runWholeByComponent(job, chunkMesh(mesh, 256), { ...toy, run }));
    counts.sort((a, b) => b - a);
    expect(counts.slice(0, 2)).toEqual([1800, 1250]);
    expect(counts[2]).toBeLessThanOrEqual(256);
    expect(counts.length).toBeLessThan(30);
  });

  it.each(drivers)('%s refuses early, naming enough', async (_, driver) => {
    const input = chunkMesh(concatMeshes([torus(5), torus(30)]), 256);
    let cells = 0;
    const run = (part) => ((cells += countCells(part)), part);
    const hungry = { ...toy, run, memory: ({ cellCount }) => cellCount * MIB };
    const attempt = (memory) =>
      drive((job) => driver(job, input, hungry), {
        chunkSize: 256,
        engine: createEngine({ threads: 1, memory: memory * MIB }),
      });
    const { kind, message } = await failureOf(() => attempt(512));
    expect([kind, cells]).toEqual(['memory', 0]);
    await attempt(Number(/^the toy needs .* use --memory (\d+)M$/.exec(message)[1]));
    expect(cells).toBe(1850);
  });
});
