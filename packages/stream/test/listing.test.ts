import { createAttribute, createBlock, createMesh } from '@meshpipe/core';
import { blockLength, concatCells, sliceCells, sliceVertices } from '@meshpipe/core/internal';
import { Job, ListingBuilder, PAGE_ROWS, eachPage, loadListing } from '@meshpipe/stream/internal';
import { describe, expect, it } from 'vitest';
import { randomMesh, seededRandom } from '../../../test/support/meshes.js';
import { tiny } from '../../../test/support/streams.js';
import { fingerprint } from './support.js';

const build = (fill, read) =>
  Job.run(tiny, async (job) => {
    const builder = new ListingBuilder(job);
    fill(builder);
    return read(builder.finish());
  });

const load = (listing) => loadListing(listing, { numbered: false });

/** A page with its fields in one order. */
const fieldsOf = (page) =>
  Object.entries(page)
    .filter(([, value]) => value !== undefined)
    .sort(([a], [b]) => a.localeCompare(b));

describe('a listing', () => {
  it('has the same pages for any batches', async () => {
    const mesh = randomMesh(2, PAGE_ROWS + 99, 70_000, ['triangle', 'polyhedron']);
    const cells = concatCells(mesh.cells);
    const pagesOf = (longest) => {
      const random = seededRandom(longest);
      function* batches(count) {
        for (let start = 0, end; start < count; start = end) {
          end = Math.min(count, start + Math.floor(random() * longest));
          yield [start, end];
        }
      }
      const fill = (builder) => {
        for (const span of batches(blockLength(cells)))
          builder.addCells(sliceCells(cells, ...span));
        for (const span of batches(PAGE_ROWS + 99))
          builder.addVertices(sliceVertices(mesh, ...span));
      };
      return build(fill, ({ vertexPages, cellPages }) =>
        [...eachPage(vertexPages), ...eachPage(cellPages)].map((page) =>
          fingerprint(fieldsOf(page)),
        ),
      );
    };
    const whole = await pagesOf(1e9);
    expect(whole).toHaveLength(5);
    for (const longest of [900, 50_000]) {
      expect((await pagesOf(longest)).map((page, i) => page === whole[i])).toEqual(
        Array(5).fill(true),
      );
    }
  });

  it('gives early pages the attributes and the precision that come late', async () => {
    const late = {
      ...createMesh([0.1, 0, 0]),
      vertexAttributes: [createAttribute('heat', 1, Float32Array.of(5))],
    };
    const labelled = {
      ...createBlock('line', [0, 1]),
      cellAttributes: [createAttribute('label', 1, Int8Array.of(4))],
    };
    const fill = (builder) => {
      builder.addVertices(createMesh(new Float32Array(3 * PAGE_ROWS)));
      builder.addVertices(late);
      builder.addCells(createBlock('line', new Uint32Array(2 * PAGE_ROWS)));
      builder.addCells(labelled);
    };
    const [page, mesh] = await build(fill, (listing) => [
      listing.vertexPages.get(0),
      load(listing),
    ]);
    expect(page.positions).toBeInstanceOf(Float64Array);
    expect(page.vertexAttributes.map(({ name }) => name)).toEqual(['heat']);
    expect(mesh.positions.at(-3)).toBe(0.1);
    expect([...mesh.vertexAttributes[0].values.slice(-2)]).toEqual([0, 5]);
    expect([...mesh.cells[0].cellAttributes[0].values.slice(-2)]).toEqual([0, 4]);
  });

  it('copies a batch, so that its memory can be used again', async () => {
    const batch = createMesh([1, 2, 3]);
    const fill = (builder) => {
      builder.addVertices(batch);
      batch.positions.fill(9);
      builder.addVertices(batch);
    };
    expect([...(await build(fill, load)).positions]).toEqual([1, 2, 3, 9, 9, 9]);
  });

  it.each([
    [
      /^vertex 1 .* not a finite/,
      (builder) => builder.addVertices(createMesh([0, 0, 0, 0, NaN, 0])),
    ],
    [/uses vertex 2, .* only 0$/, (builder) => builder.addCells(createBlock('line', [0, 2]))],
  ])('refuses with %s', (message, fill) => expect(build(fill, load)).rejects.toThrow(message));
});
