import { createAttribute, createBlock, createMesh, validateMesh } from '@meshpipe/core';
import { mergeMeshes } from '@meshpipe/edit';
import { merge } from '@meshpipe/edit/stream';
import { gatherMesh, streamMesh } from '@meshpipe/stream';
import { Job, listChunks, loadListing } from '@meshpipe/stream/internal';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { anyMesh, contentOf, grid, torus } from '../../../test/support/meshes.js';
import { chunksOf, starvedEngine, tiny, unorderedStream } from '../../../test/support/streams.js';

const streamed = (meshes, options = tiny) =>
  chunksOf(
    merge(
      meshes.map((mesh) => () => unorderedStream(mesh)),
      options,
    ),
  );

/** Triangles with these values of `group`, some of which have names. */
function labelled(values, names = {}, more = {}) {
  const block = {
    ...createBlock(
      'triangle',
      values.flatMap(() => [0, 1, 2]),
    ),
    cellAttributes: [createAttribute('group', 1, Uint8Array.from(values))],
  };
  const labels = Object.entries(names).map(([value, name]) => ({
    attribute: 'group',
    value: +value,
    name,
  }));
  return { ...createMesh([0, 0, 0, 1, 0, 0, 0, 1, 0], [block]), metadata: { labels, ...more } };
}

/** The name of each cell's group, or else its value. */
function groupsOf({ cells, metadata }) {
  const namesOf = (value) => (metadata.labels ?? []).filter((label) => label.value === value);
  return Array.from(
    cells[0].cellAttributes[0].values,
    (value) =>
      namesOf(value)
        .map(({ name }) => name)
        .join() || value,
  );
}

it('holds every vertex and cell of its inputs, as a mesh and as a stream', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(anyMesh, { maxLength: 3 }), async (meshes) => {
      const contents = meshes.map(contentOf);
      const expected = {
        vertices: contents.flatMap(({ vertices }) => vertices).sort(),
        cells: contents.flatMap(({ cells }) => cells).sort(),
      };
      expect(contentOf(mergeMeshes(meshes))).toEqual(expected);
      const chunks = await streamed(meshes, { engine: starvedEngine() });
      expect(contentOf(await gatherMesh(chunks))).toEqual(expected);
    }),
    { numRuns: 10 },
  );
});

it('keeps what every label means', async () => {
  const anyValue = fc.constantFrom(0, 1, 2, 255);
  const anyNames = fc.dictionary(anyValue.map(String), fc.constantFrom('oak', 'ash', 'elm'));
  const anyInput = fc.tuple(fc.array(anyValue, { minLength: 1 }), anyNames);
  await fc.assert(
    fc.asyncProperty(fc.array(anyInput, { minLength: 1, maxLength: 4 }), async (inputs) => {
      const meshes = inputs.map((input) => labelled(...input));
      expect(groupsOf(mergeMeshes(meshes))).toEqual(meshes.flatMap(groupsOf));
      expect(groupsOf(await gatherMesh(await streamed(meshes)))).toEqual(meshes.flatMap(groupsOf));
    }),
  );
});

it('gives labels of one name one value', () => {
  const { cells } = mergeMeshes([labelled([1], { 1: 'oak' }), labelled([2], { 2: 'oak' })]);
  expect([...cells[0].cellAttributes[0].values]).toEqual([1, 1]);
});

it('gives every chunk the widest precision and every attribute', async () => {
  const point = (positions, color) => ({
    ...createMesh(positions),
    vertexAttributes: color ? [createAttribute('color', 3, color)] : [],
  });
  const chunks = await streamed([
    point(Float32Array.of(1, 2, 3), Uint8Array.of(255, 0, 51)),
    point([0.1, 0, 0], Float32Array.of(0, 0.5, 1)),
    point([0, 0, 0]),
  ]);
  expect(chunks.map(({ mesh }) => mesh.positions.BYTES_PER_ELEMENT)).toEqual([8, 8, 8]);
  const colors = chunks.map(({ mesh }) => mesh.vertexAttributes[0].values.join());
  expect(colors).toEqual(['1,0,0.2', '0,0.5,1', '0,0,0']);
});

it('puts an attribute on the corners if any input has it there', () => {
  const uv = (...values) => [createAttribute('uv', 1, Float32Array.from(values))];
  const plain = labelled([1]);
  const merged = mergeMeshes([
    { ...plain, vertexAttributes: uv(1, 2, 3) },
    { ...plain, cells: [{ ...plain.cells[0], cornerAttributes: uv(4, 5, 6) }] },
  ]);
  validateMesh(merged);
  expect(merged.vertexAttributes).toEqual([]);
  expect(merged.cells[0].cornerAttributes[0].values.join('')).toBe('123456');
});

it('unites assets, and warns of clashes', () => {
  const asset = (name, byte) => ({ kind: 'texture', name, data: Uint8Array.of(byte) });
  const warnings = [];
  const { metadata } = mergeMeshes(
    [
      labelled([1], {}, { units: 'm', assets: [asset('a', 1), asset('b', 1)] }),
      labelled([1], {}, { units: 'mm', assets: [asset('a', 1), asset('b', 2)] }),
    ],
    { onWarning: (line) => warnings.push(line) },
  );
  expect(metadata).toEqual({ units: 'm', assets: [asset('a', 1), asset('b', 1), asset('b', 2)] });
  expect(warnings).toEqual([expect.stringContaining('"mm"'), expect.stringContaining('"b"')]);
});

it('keeps the source order only if every input has one', async () => {
  const numbers = (length) => Float64Array.from({ length }, (_, i) => i);
  const numbered = ({ cells: [block], ...mesh }) => ({
    ...mesh,
    vertexNumbers: numbers(mesh.positions.length / 3),
    cells: [{ ...block, cellNumbers: numbers(block.indices.length / 3) }],
  });
  const [a, b] = [grid(20), torus(20)];
  const chunks = await streamed([numbered(a), createMesh(), numbered(b)]);
  const listed = await Job.run(tiny, async (job) =>
    loadListing(await listChunks(job, chunks), { numbered: false }),
  );
  expect([...listed.positions]).toEqual([...a.positions, ...b.positions]);
  const later = b.cells[0].indices.map((vertex) => vertex + 441);
  expect([...listed.cells[0].indices]).toEqual([...a.cells[0].indices, ...later]);
  expect((await streamed([numbered(a), b])).some(({ mesh }) => mesh.vertexNumbers)).toBe(false);
});

it('reports an input that fails before its turn, and closes the others', async () => {
  const [first, broken, last] = [0, 1, 2].map(() => streamMesh(grid(20), tiny));
  const merged = merge([first, broken, last], tiny);
  broken.destroy(new Error('no such file'));
  await expect(chunksOf(merged)).rejects.toThrow('no such file');
  expect(last.destroyed).toBe(true);
});
