import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { MeshpipeError } from '@meshpipe/core';
import { createEngine } from '@meshpipe/stream';
import { MIB, Shelf, createSink, createSource, createStage } from '@meshpipe/stream/internal';
import { describe, expect, it } from 'vitest';
import { collect } from '../../../test/support/streams.js';
import { failureOf } from './support.js';

/** A source, a stage and a sink that all hold memory. `visit` sees each item at each of them. */
function rig({ count = Infinity, visit = () => undefined, signal } = {}) {
  const options = { engine: createEngine({ threads: 1, memory: 256 * MIB }), signal };
  const { available } = options.engine.budget;
  const shelves = [];
  const seen = { source: [], stage: [], sink: [] };
  async function* pass(place, items, job) {
    job.reserve(MIB, 'the test');
    const shelf = new Shelf(job);
    shelves.push(shelf);
    for await (const item of items) {
      shelf.push(item);
      seen[place].push(item);
      await visit(place, item);
      await job.checkpoint();
      yield item;
    }
  }
  function* numbers() {
    for (let number = 0; number < count; number++) yield number;
  }
  return {
    seen,
    source: createSource(options, (job) => pass('source', numbers(), job)),
    stage: createStage(options, (input, job) => pass('stage', input, job)),
    sink: createSink(options, async (input, job) => void (await collect(pass('sink', input, job)))),
    async expectFreed() {
      await sleep(0);
      expect(options.engine.budget.available).toBe(available);
      for (const shelf of shelves) expect(() => shelf.push(0)).toThrow('after it was freed');
    },
  };
}

describe('stages in a pipeline', () => {
  it.each([0, 1, 30])('pass %i items in order, and free what they held', async (count) => {
    const { source, stage, sink, seen, expectFreed } = rig({ count });
    await pipeline(source, stage, sink);
    expect(seen.sink).toEqual([...Array(count).keys()]);
    await expectFreed();
  });

  it('wait for a slow sink', async () => {
    const leads = [];
    const visit = async (place, item) => {
      if (place !== 'sink') return;
      await sleep(2);
      leads.push(seen.source.length - item);
    };
    const { source, stage, sink, seen } = rig({ count: 40, visit });
    await pipeline(source, stage, sink);
    expect(Math.max(...leads)).toBeLessThanOrEqual(8);
  });

  it.each(['source', 'stage', 'sink'])('all stop with the error of the %s', async (failing) => {
    const error = new MeshpipeError('input', 'a bad item');
    const visit = (place, item) => (place === failing && item === 5 ? Promise.reject(error) : 0);
    for (const count of [6, Infinity]) {
      const { source, stage, sink, expectFreed } = rig({ count, visit });
      expect(await failureOf(() => pipeline(source, stage, sink))).toBe(error);
      await expectFreed();
    }
  });

  it.each(['stages', 'pipeline'])('all stop when the signal of the %s aborts', async (owner) => {
    const controller = new AbortController();
    const { signal } = controller;
    const visit = (_, item) => item === 5 && controller.abort();
    const { source, stage, sink, expectFreed } = rig({
      visit,
      signal: owner === 'stages' ? signal : undefined,
    });
    const run = () => pipeline(source, stage, sink, owner === 'pipeline' ? { signal } : {});
    expect((await failureOf(run)).name).toBe('AbortError');
    await expectFreed();
  });

  it('do no work when the signal has aborted already', async () => {
    const { source, stage, sink, seen } = rig({ signal: AbortSignal.abort() });
    expect((await failureOf(() => pipeline(source, stage, sink))).name).toBe('AbortError');
    expect(seen.source).toEqual([]);
  });

  it('stop while they wait for a silent source', async () => {
    const { stage, sink, expectFreed } = rig({ signal: AbortSignal.timeout(20) });
    const silent = new Readable({ objectMode: true, read: () => undefined });
    expect((await failureOf(() => pipeline(silent, stage, sink))).name).toBe('AbortError');
    await expectFreed();
  });

  it('finish when one of them needs only its first item', async () => {
    const { source, sink, seen, expectFreed } = rig({ count: 20 });
    const first = createStage({}, async function* (input) {
      for await (const item of input) return yield item;
    });
    await pipeline(source, first, sink);
    expect(seen.sink).toEqual([0]);
    await expectFreed();
  });
});
