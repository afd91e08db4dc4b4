import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createEngine } from '@meshpipe/stream';
import {
  BoxIndex,
  Buckets,
  Column,
  Front,
  Job,
  PAGE_ROWS,
  Shelf,
  Sorter,
  lookUp,
  unpackAll,
} from '@meshpipe/stream/internal';
import fc from 'fast-check';
import { afterAll, describe, expect, it } from 'vitest';
import { rowsOf, seededRandom } from '../../../test/support/meshes.js';
import { collect, starvedEngine, tiny } from '../../../test/support/streams.js';
import { failureOf, fingerprint } from './support.js';

const folder = mkdtempSync(join(tmpdir(), 'spool-test-'));
afterAll(() => rmSync(folder, { recursive: true }));

function engineWithSpare(bytes) {
  const engine = createEngine({ threads: 1, memory: 2 ** 28 });
  engine.budget.reserve(engine.budget.available - bytes, 'the test');
  return engine;
}

describe.each([
  ['in memory', tiny.engine],
  ['partly on disk', engineWithSpare(2 ** 21)],
  ['on disk', starvedEngine()],
])('%s', (_, engine) => {
  const run = (work) => Job.run({ engine }, work);
  const holds = (arbitraries, work) =>
    fc.assert(
      fc.asyncProperty(...arbitraries, (...values) => run((job) => work(job, ...values))),
      { numRuns: 20 },
    );

  it('buckets keep their values in order, between any reads', () =>
    holds(
      [fc.array(fc.tuple(fc.nat(4), fc.nat(100_000)), { maxLength: 16, size: 'max' })],
      (job, steps) => {
        const buckets = new Buckets(job);
        const expected = [[], [], [], [], []];
        steps.forEach(([bucket, length], step) => {
          const value = new Int32Array(length).map((__, i) => i + step);
          buckets.add(bucket, value);
          expected[bucket].push(value);
          const probe = step % 5;
          expect(fingerprint(unpackAll(buckets.read(probe)))).toBe(fingerprint(expected[probe]));
        });
        expect(buckets.read(99)).toHaveLength(0);
      },
    ));

  it('a shelf replays copies, and refuses use after its job', async () => {
    const shelf = await run(async (job) => {
      const values = [1, { a: Float32Array.of(2) }, 'three'];
      const own = new Shelf(job);
      for (const value of values) own.push(value);
      own.get(1).a[0] = 9;
      expect([...own]).toEqual(values);
      expect(Array.from(own.borrow(), (value) => structuredClone(value))).toEqual(values);
      expect(() => own.get(3)).toThrow(RangeError);
      return own;
    });
    expect(() => shelf.get(0)).toThrow('after it was freed');
  });

  const anyKey = fc.oneof(
    fc.integer({ min: -2, max: 2 }),
    fc.maxSafeInteger(),
    fc.double({ noNaN: true }),
  );
  const anyShape = fc.record({
    runLength: fc.integer({ min: 1, max: 40 }),
    pageLength: fc.integer({ min: 1, max: 12 }),
    fanIn: fc.integer({ min: 2, max: 4 }),
  });
  const anyKeys = fc.array(fc.tuple(anyKey, anyKey), { size: 'medium' });

  it('a sorter is stable, and keeps groups in one block', () =>
    holds([anyKeys, anyShape], async (job, keys, shape) => {
      const rows = keys.map((key, i) => [...key, i]);
      const filled = () => {
        const sorter = new Sorter(job, 3, 2, shape);
        sorter.add(Float64Array.from(rows.slice(0, 5).flat()));
        sorter.add(Float64Array.from(rows.slice(5).flat()));
        return sorter;
      };
      const compare = (a, b) => Number(a > b) - Number(a < b);
      const expected = rows.toSorted((a, b) => compare(a[0], b[0]) || compare(a[1], b[1]));
      const blocksOf = async (blocks) => (await collect(blocks)).map((block) => rowsOf(block, 3));
      expect((await blocksOf(filled().sorted())).flat()).toEqual(expected);
      const groups = await blocksOf(filled().grouped());
      expect(groups.flat()).toEqual(expected);
      expect(groups.filter((block, i) => block.at(-1)[0] === groups[i + 1]?.[0][0])).toEqual([]);
    }));

  it('a box index finds what is near, nearest first', () =>
    holds([fc.array(fc.nat(30)), fc.nat(30), fc.nat(9)], (job, places, place, reach) => {
      const boxAt = (x) => ({ min: [x, 0, 0], max: [x + 2, 1, 1] });
      const index = new BoxIndex(job);
      for (const x of places) index.add(boxAt(x), new Float64Array(20_000).fill(x));
      const expected = places
        .map((x, item) => ({ item, gap: Math.max(0, Math.abs(x - place) - 2) }))
        .filter(({ gap }) => gap <= reach)
        .sort((a, b) => a.gap - b.gap);
      expect(index.query(boxAt(place), reach)).toEqual(expected);
      expect(places.map((__, item) => index.get(item).at(-1))).toEqual(places);
    }));

  it('a column gives its rows back by range and by index', () =>
    run(async (job) => {
      const rows = 5 * PAGE_ROWS + 7;
      const values = new Float32Array(2 * rows).map((__, i) => i);
      const column = new Column(job, 'float32', 2);
      for (let at = 0; at < values.length; at += 99_999)
        column.append(values.subarray(at, at + 99_999));
      expect(column.rows).toBe(rows);
      expect(fingerprint(column.slice(9, rows - 1))).toBe(fingerprint(values.subarray(18, -2)));

      // Coherent requests, which a small cache serves, and then scattered ones, which it cannot.
      const random = seededRandom(1);
      const within = (start, span) => new Uint32Array(50).map(() => start + random() * span);
      const requests = [0, 1, 2, 3, 0].map((page) => within(page * PAGE_ROWS, 70_000));
      requests.push(within(0, rows), new Uint32Array(0), Float64Array.of(rows - 1, 0));
      const pages = { length: requests.length, get: (i) => requests[i] };
      const available = engine.budget.available;
      expect((await collect(lookUp(job, column, pages))).map((answer) => [...answer])).toEqual(
        requests.map((request) => [...request].flatMap((row) => [2 * row, 2 * row + 1])),
      );
      expect(engine.budget.available).toBe(available);
    }));

  it('lookUp can read the short last page before the full ones', () =>
    run(async (job) => {
      const column = new Column(job, 'uint32');
      column.append(Uint32Array.from(Array(65_536 + 5).keys()));
      const requests = [Uint32Array.of(65_540), Uint32Array.of(65_535, 0)];
      const pages = { length: 2, get: (index) => requests[index] };
      expect(await collect(lookUp(job, column, pages))).toEqual(requests);
    }));

  it.each([8, 3000, 2 ** 18])('a front of capacity %i recalls every open key', (capacity) =>
    run(async (job) => {
      const random = seededRandom(capacity);
      const front = new Front(job, capacity);
      const open = new Map();
      for (let step = 0; step < 25; step++) {
        const fresh = Array.from({ length: 300 }, () => Math.floor(random() * 2 ** 52));
        const keys = [...[...open.keys()].filter(() => random() < 0.2), ...fresh];
        expect([...front.recall(Float64Array.from(keys))]).toEqual(
          keys.map((key) => open.get(key) ?? -1),
        );
        fresh.forEach((key, i) => {
          front.remember(key, 300 * step + i);
          open.set(key, 300 * step + i);
        });
        const closes = [...open.keys()].filter(() => random() < 0.1);
        front.close(Float64Array.from([...closes, 0.5 * 2 ** 53]));
        for (const key of closes) open.delete(key);
      }
    }),
  );
});

describe('the spool folder', () => {
  const spill = (job) => new Shelf(job).push(new Uint8Array(2 ** 20));

  it('is not touched by what fits, and shows no file for what does not', async () => {
    const roomy = createEngine({ tmpDir: join(folder, 'missing') });
    await Job.run({ engine: roomy }, async (job) => spill(job));
    expect(roomy.spool.spilledBytes).toBe(0);
    const engine = starvedEngine({ tmpDir: folder });
    await Job.run({ engine }, async (job) => {
      spill(job);
      expect(engine.spool.spilledBytes).toBeGreaterThan(0);
      expect(readdirSync(folder)).toEqual([]);
    });
  });

  it('is named when it is missing', async () => {
    const engine = starvedEngine({ tmpDir: join(folder, 'missing') });
    expect(await failureOf(() => Job.run({ engine }, async (job) => spill(job)))).toMatchObject({
      kind: 'system',
      message: expect.stringMatching(/missing: there is no such folder; choose another --tmp-dir$/),
    });
  });

  it("fails a job whose data was lost to another job's spill", async () => {
    const engine = createEngine({ threads: 1, memory: 2 ** 28, tmpDir: join(folder, 'missing') });
    await Job.run({ engine }, async (job) => {
      const shelf = new Shelf(job);
      shelf.push(1);
      const squeeze = async (other) => other.reserve(engine.budget.available, 'the test');
      await expect(Job.run({ engine }, squeeze)).rejects.toThrow('cannot spool');
      expect(() => shelf.get(0)).toThrow('cannot spool');
    });
  });

  it('leaves the budget whole when a reservation cannot spill', async () => {
    const engine = createEngine({ threads: 1, memory: 2 ** 28, tmpDir: join(folder, 'missing') });
    const { available } = engine.budget;
    const work = async (job) => (spill(job), job.reserve(available, 'the test'));
    await expect(Job.run({ engine }, work)).rejects.toThrow('cannot spool');
    expect(engine.budget.available).toBe(available);
  });

  it.skipIf(process.platform === 'win32')('is named when it takes no more', () => {
    const script = `
      import { Job, Shelf, createEngine } from '@meshpipe/stream/internal';
      const engine = createEngine({ threads: 1, tmpDir: process.argv[1] });
      engine.budget.reserve(engine.budget.available, 'the test');
      await Job.run({ engine }, async (job) => new Shelf(job).push(new Uint8Array(2 ** 22)))
        .catch(({ kind, message }) => console.log(kind, message));`;
    const node = [process.execPath, '--input-type=module', '-e', script, folder];
    const { stdout } = spawnSync('sh', ['-c', 'ulimit -f 64; exec "$@"', 'sh', ...node], {
      cwd: new URL('.', import.meta.url),
    });
    expect(`${stdout}`).toMatch(
      /^system cannot spool to .*: a file may not grow that large; .*\n$/,
    );
    expect(readdirSync(folder)).toEqual([]);
  });
});
