import { createEngine } from '@meshpipe/stream';
import { Budget, Job, MIB, Shelf } from '@meshpipe/stream/internal';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { failureOf } from './support.js';

const anyMemory = fc.integer({ min: 256, max: 4096 });
const anyThreads = fc.integer({ min: 1, max: 64 });

describe('the budget', () => {
  it('leaves room beside its workers, and has no more of them than threads', () =>
    fc.assert(
      fc.property(anyMemory, anyThreads, (memory, threads) => {
        const { available, workers } = new Budget(memory * MIB, threads);
        expect(available).toBeGreaterThanOrEqual(16 * MIB);
        expect(available).toBeLessThan(memory * MIB);
        expect(workers).toBeLessThanOrEqual(threads === 1 ? 0 : threads);
      }),
    ));

  it('gives a cache less when freed pages are still resident', () => {
    const budget = new Budget(512 * MIB, 2);
    expect(budget.cacheBytes(100 * MIB)).toBe(budget.available / 2);
    expect(budget.cacheBytes(430 * MIB)).toBe(41 * MIB);
    expect(budget.cacheBytes(4096 * MIB)).toBe(budget.available / 8);
  });

  it('names a --memory that suffices', () =>
    fc.assert(
      fc.asyncProperty(anyMemory, anyThreads, fc.nat(9000), async (memory, threads, excess) => {
        const budget = new Budget(memory * MIB, threads);
        const held = budget.available / 3;
        budget.reserve(held, 'the first');
        const wanted = budget.available + 1 + excess * MIB;
        const { kind, message } = await failureOf(() => budget.reserve(wanted, 'the second'));
        expect(kind).toBe('memory');
        const [, named] = /^the second needs .* use --memory (\d+)M$/.exec(message);
        expect(new Budget(named * MIB, threads).available).toBeGreaterThanOrEqual(held + wanted);
      }),
      { numRuns: 500 },
    ));

  it('spills the spool for a reservation, and gets it back once', async () => {
    const engine = createEngine({ threads: 1, memory: 256 * MIB });
    const { available } = engine.budget;
    await Job.run({ engine }, async (job) => {
      const shelf = new Shelf(job);
      shelf.push(new Uint8Array(MIB).fill(7));
      expect(engine.spool.spilledBytes).toBe(0);
      const release = job.reserve(available, 'the test');
      expect(engine.spool.spilledBytes).toBeGreaterThan(MIB);
      expect(shelf.get(0).at(-1)).toBe(7);
      release();
      release();
      job.reserve(MIB, 'what the job leaves');
    });
    expect(engine.budget.available).toBe(available);
  });

  it.each([
    [/^--threads/, () => createEngine({ threads: 0 })],
    [/^--memory/, () => createEngine({ memory: 255 * MIB })],
    [/^--memory/, () => createEngine({ memory: NaN })],
    [/^--chunk-size/, () => new Job({ chunkSize: 255 })],
    [/createEngine/, () => new Job({ engine: {} })],
  ])('refuses a bad option with %s', async (message, call) => {
    expect(await failureOf(call)).toMatchObject({
      kind: 'usage',
      message: expect.stringMatching(message),
    });
  });
});
