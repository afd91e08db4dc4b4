import { createAttribute, createBlock, createMesh, validateMesh } from '@meshpipe/core';
import { weldMesh } from '@meshpipe/repair';
import { weldListing } from '@meshpipe/repair/internal';
import { weld } from '@meshpipe/repair/stream';
import { createEngine, gatherMesh } from '@meshpipe/stream';
import { Job, ListingBuilder, chunkListing, loadListing } from '@meshpipe/stream/internal';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  anyMesh,
  contentOf,
  pointsOf,
  scattered,
  seededRandom,
  topologyOf,
  torus,
  trianglesOf,
} from '../../../test/support/meshes.js';
import { chunksOf, starvedEngine, throughStages, tiny } from '../../../test/support/streams.js';

function soupOf(mesh, jitter = 0) {
  const random = seededRandom(5);
  const { indices } = mesh.cells[0];
  const positions = Float64Array.from(
    { length: 3 * indices.length },
    (_, i) => mesh.positions[3 * indices[Math.floor(i / 3)] + (i % 3)] + jitter * random(),
  );
  return createMesh(positions, [createBlock('triangle', [...indices.keys()])]);
}

function listingOf(job, mesh) {
  const builder = new ListingBuilder(job);
  builder.addVertices(mesh);
  for (const block of mesh.cells) builder.addCells(block);
  return builder.finish();
}

const weldOutOfCore = (mesh, options, engine = tiny.engine) =>
  Job.run({ engine }, async (job) => {
    const { listing } = await weldListing(job, listingOf(job, mesh), options);
    return loadListing(listing, { numbered: false });
  });

const sameBytes = (a, b) =>
  Buffer.from(a.buffer, a.byteOffset, a.byteLength).equals(
    Buffer.from(b.buffer, b.byteOffset, b.byteLength),
  );

describe('weldMesh', () => {
  it('keeps the first vertex at each place, in order', () => {
    fc.assert(
      fc.property(anyMesh, (mesh) => {
        const welded = weldMesh(mesh);
        validateMesh(welded);
        expect(pointsOf(welded).map(String)).toEqual([...new Set(pointsOf(mesh).map(String))]);
      }),
    );
  });

  it('takes -0 for 0', () => {
    for (const Type of [Float32Array, Float64Array]) {
      expect(pointsOf(weldMesh(createMesh(Type.of(0, 1, -0, -0, 1, 0))))).toEqual([[0, 1, -0]]);
    }
  });

  it('leaves no two vertices within the tolerance, and keeps those that are alone', () => {
    fc.assert(
      fc.property(fc.nat(), fc.constantFrom(1e-300, 0.02, 0.1, 0.3, 1e300), (seed, tolerance) => {
        const random = seededRandom(seed);
        const cloud = createMesh(Array.from({ length: 600 }, () => random() - 0.5));
        const isAlone = (p, all) =>
          all.filter((q) => Math.hypot(...p.map((x, k) => x - q[k])) <= tolerance).length === 1;
        const [before, after] = [cloud, weldMesh(cloud, { tolerance })].map(pointsOf);
        expect(after.every((p) => isAlone(p, after))).toBe(true);
        const kept = new Set(after.map(String));
        expect(before.filter((p) => isAlone(p, before) && !kept.has(`${p}`))).toEqual([]);
      }),
      { numRuns: 20 },
    );
  });

  it('closes the cracks of a noisy soup', () => {
    const welded = weldMesh(soupOf(torus(20), 1e-3), { tolerance: '0.05%' });
    expect(welded.positions.length).toBe(3 * 400);
    expect(topologyOf(welded)).toEqual({ border: 0, nonManifold: 0, clashing: 0, euler: 0 });
  });

  it('moves only the attributes that disagree to the corners', () => {
    const points = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 1, 0, 1, 0, 0, 1, 1, 0];
    const welded = weldMesh({
      ...createMesh(points, [createBlock('triangle', [0, 1, 2, 3, 4, 5])]),
      vertexAttributes: [
        createAttribute('seam', 1, Float32Array.of(1, 2, 3, 4, 5, 6)),
        createAttribute('field', 1, Float32Array.of(1, NaN, 3, 3, NaN, 6)),
      ],
    });
    expect(trianglesOf(welded).flat()).toEqual([0, 1, 2, 2, 1, 3]);
    expect(welded.vertexAttributes.map(({ values }) => [...values])).toEqual([[1, NaN, 3, 6]]);
    expect([...welded.cells[0].cornerAttributes[0].values]).toEqual([1, 2, 3, 4, 5, 6]);
  });

  it.each([
    ['line', '00', ''],
    ['triangle', '010', ''],
    ['triangle6', '001234', ''],
    ['quad', '0112', 'triangle 012'],
    ['quad', '0120', 'triangle 012'],
    ['quad', '0102', ''],
    ['polygon', '01223', 'quad 0123'],
    ['polygon', '401230', 'quad 0123'],
    ['polygon', '0123|455', 'quad 0123'],
    ['polygon', '01123|456', 'polygon 0123|456'],
    ['polygon', '011|456', ''],
    ['tetra', '0120', ''],
    ['hexahedron', '01230123', ''],
    ['hexahedron', '01224566', 'hexahedron 01224566'],
    ['polyhedron', '001|021|0133|123|203', 'polyhedron 021|013|123|203'],
    ['polyhedron', '021|011|121|201', ''],
  ])('turns the %s %s into "%s"', (type, corners, expected) => {
    const marked = corners.match(/\|?\d/g);
    const indices = marked.map((corner) => Number(corner.at(-1)));
    const varies = type.startsWith('poly');
    const block = {
      ...createBlock(type, indices, varies ? [0, indices.length] : undefined),
      loopStarts: varies ? Uint8Array.from(marked, ({ length }) => length - 1) : undefined,
    };
    const { cells } = weldMesh(createMesh([...Array(21).keys()], [block]));
    const spell = ({ type, indices, loopStarts }) =>
      `${type} ${Array.from(indices, (v, i) => (loopStarts?.[i] ? '|' : '') + v).join('')}`;
    expect(cells.map(spell).join()).toBe(expected);
  });
});

describe('weld', () => {
  it('equals the kernel', async () => {
    await fc.assert(
      fc.asyncProperty(anyMesh, fc.constantFrom(0, 1, 2.5), async (mesh, tolerance) => {
        const chunks = await Job.run(tiny, async (job) => {
          const stage = weld({ ...tiny, tolerance, onWarning() {} });
          return chunksOf(chunkListing(job, listingOf(job, mesh)), stage);
        });
        expect(contentOf(await gatherMesh(chunks))).toEqual(
          contentOf(weldMesh(mesh, { tolerance })),
        );
      }),
      { numRuns: 12 },
    );
  });

  it('reports its counts', async () => {
    let report;
    await throughStages(soupOf(torus(20)), weld({ ...tiny, onReport: (one) => (report = one) }));
    expect(report).toMatchObject({ verticesBefore: 2400, verticesAfter: 400, cellsAfter: 800 });
  });

  it('warns of what a cloud cannot keep', async () => {
    const warnings = [];
    const vertexAttributes = [createAttribute('class', 1, Uint8Array.of(7, 8))];
    const cloud = { ...createMesh([1, 2, 3, 1, 2, 3]), vertexAttributes };
    const welded = await throughStages(
      cloud,
      weld({ ...tiny, onWarning: (w) => warnings.push(w) }),
    );
    expect([...welded.vertexAttributes[0].values]).toEqual([7]);
    expect(warnings).toEqual([expect.stringContaining('"class"')]);
  });

  it('warns of a tolerance that swallows the edges', async () => {
    const warnings = [];
    const onWarning = (line) => warnings.push(line);
    await throughStages(torus(20), weld({ ...tiny, tolerance: 0.5, onWarning }));
    expect(warnings).toEqual([expect.stringContaining('most cells collapsed')]);
  });

  it('passes an empty mesh and refuses a bad tolerance', async () => {
    expect((await throughStages(createMesh(), weld(tiny))).positions.length).toBe(0);
    expect(() => weld({ tolerance: -1 })).toThrow('--tolerance');
  });

  const large = scattered(torus(230));
  it.each([
    ['on disk', 0, 0, starvedEngine],
    ['on disk', 1e-4, 2e-4, starvedEngine],
    ['on two threads', 0.01, 0.015, () => createEngine({ threads: 2 })],
    ['on disk', 0.01, 100, starvedEngine],
  ])('equals the kernel %s, with noise %d and tolerance %d', async (_, noise, tolerance, start) => {
    const soup = soupOf(large, noise);
    const engine = start();
    const welded = await weldOutOfCore(soup, { tolerance, dropDegenerate: true }, engine);
    await engine.close();
    const expected = weldMesh(soup, { tolerance });
    const indicesOf = ({ cells }) => cells[0]?.indices ?? new Uint32Array(0);
    expect(sameBytes(welded.positions, expected.positions)).toBe(true);
    expect(sameBytes(indicesOf(welded), indicesOf(expected))).toBe(true);
  });

  it('follows cells that come in any order, with their attributes', async () => {
    const { positions, cells } = soupOf(torus(300));
    const soup = {
      ...createMesh(positions, [createBlock('triangle', cells[0].indices.reverse())]),
      vertexAttributes: [createAttribute('id', 1, cells[0].indices.toReversed())],
    };
    const [block] = (await weldOutOfCore(soup, {}, starvedEngine())).cells;
    expect(sameBytes(block.indices, weldMesh(soup).cells[0].indices)).toBe(true);
    expect(sameBytes(block.cornerAttributes[0].values, soup.cells[0].indices)).toBe(true);
  });

  it('keeps collapsed cells unless asked', async () => {
    const mesh = createMesh([0, 0, 0, 0, 0, 0, 1, 0, 0], [createBlock('triangle', [0, 1, 2])]);
    expect(trianglesOf(await weldOutOfCore(mesh, {}))).toEqual([[0, 0, 1]]);
  });
});
