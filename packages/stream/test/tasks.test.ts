import { setTimeout as sleep } from 'node:timers/promises';
import { createEngine } from '@meshpipe/stream';
import { Job, runTasks } from '@meshpipe/stream/internal';
import { afterAll, describe, expect, it } from 'vitest';
import { collect, tiny } from '../../../test/support/streams.js';
import { fillBytes, greedy, obey } from './kernels.js';
import { failureOf } from './support.js';

const threaded = createEngine({ threads: 2, memory: 2 ** 30 });
afterAll(() => threaded.close());

const runAll = (engine, inputs, task = obey) =>
  Job.run({ engine }, (job) => collect(runTasks(job, task, inputs)));

describe.each([
  ['on the calling thread', tiny.engine],
  ['on workers', threaded],
])('tasks %s', (_, engine) => {
  it('answer in order, whichever ends first', async () => {
    const inputs = Array.from({ length: 20 }, (__, value) => ({ value, wait: value % 4 ? 0 : 20 }));
    expect((await runAll(engine, inputs)).map(({ value }) => value)).toEqual([...inputs.keys()]);
    expect(await runAll(engine, [])).toEqual([]);
  });

  it('keep replies of any size apart', async () => {
    const lengths = [0, 1e5, 1e5, 3, 2 ** 25, 1e6, 1e6, 1e5];
    const inputs = lengths.map((length, value) => ({ length, value }));
    (await runAll(engine, inputs, fillBytes)).forEach((bytes, value) => {
      expect(Buffer.alloc(lengths[value], value).equals(bytes)).toBe(true);
    });
  });

  it('read only a few inputs ahead, and stop with their consumer', async () => {
    let [asked, isClosed] = [0, false];
    function* endless() {
      try {
        for (;;) yield { value: asked++ };
      } finally {
        isClosed = true;
      }
    }
    await Job.run({ engine }, async (job) => {
      for await (const { value } of runTasks(job, obey, endless())) {
        await sleep(5);
        expect(asked - value).toBeLessThanOrEqual(8);
        if (value === 12) break;
      }
    });
    expect(isClosed).toBe(true);
  });

  it("report the first failure, and keep a user's error apart from a bug", async () => {
    const inputs = [{}, { fault: 'input', wait: 30 }, { fault: 'bug' }];
    expect(await failureOf(() => runAll(engine, inputs))).toMatchObject({
      name: 'MeshpipeError',
      kind: 'input',
      message: 'a bad cell',
    });
    const bug = await failureOf(() => runAll(engine, inputs.toReversed()));
    expect([bug.name, bug.message]).toEqual(['TypeError', 'a bug']);
  });

  it('take turns when they need much memory, and are refused when they need too much', async () => {
    const { available } = engine.budget;
    const needs = Array(5).fill(Math.floor(available * 0.9));
    expect(await runAll(engine, needs, greedy)).toEqual(needs);
    expect((await failureOf(() => runAll(engine, [1, 2 ** 45], greedy))).kind).toBe('memory');
    expect(engine.budget.available).toBe(available);
  });
});

describe('the worker pool', () => {
  const { threadId: here } = obey.run({});

  it('runs a lone task on the calling thread, until the workers know it', async () => {
    const engine = createEngine({ threads: 2, memory: 2 ** 30 });
    expect(await runAll(engine, [{}])).toEqual([{ threadId: here }]);
    expect(await runAll(engine, [{}, {}])).not.toContainEqual({ threadId: here });
    expect(await runAll(engine, [{}])).not.toContainEqual({ threadId: here });
    await engine.close();
  });

  it('gives one clear error when a worker exits, and works on', async () => {
    const { kind, message } = await failureOf(() =>
      runAll(threaded, [{}, { fault: 'exit' }, {}, {}]),
    );
    expect([kind, message]).toEqual(['system', expect.stringMatching(/^a worker thread died.*$/)]);
    expect(await runAll(threaded, [{}, {}, {}])).toHaveLength(3);
  });

  it.each([0, 300])(
    'gives one clear error when its workers are killed after %i ms',
    async (delay) => {
      const workers = [];
      const note = (worker) => workers.push(worker);
      process.on('worker', note);
      const engine = createEngine({ threads: 2, memory: 2 ** 30 });
      const failure = failureOf(() => runAll(engine, Array(9).fill({ wait: 60_000 })));
      while (workers.length < 2) await sleep(1);
      process.off('worker', note);
      await sleep(delay);
      for (const worker of workers) void worker.terminate();
      expect(await failure).toMatchObject({
        kind: 'system',
        message: expect.stringMatching(/died/),
      });
      await engine.close();
    },
    20_000,
  );

  it('does not wait for a long task once its job is aborted', async () => {
    const engine = createEngine({ threads: 2, memory: 2 ** 30 });
    const inputs = Array(3).fill({ wait: 60_000 });
    const work = Job.run({ engine, signal: AbortSignal.timeout(200) }, (job) =>
      collect(runTasks(job, obey, inputs)),
    );
    expect((await failureOf(() => work)).name).toBe('TimeoutError');
    await engine.close();
  }, 20_000);

  it('fails its tasks with one clear error when it is closed', async () => {
    const engine = createEngine({ threads: 2, memory: 2 ** 30 });
    const failure = failureOf(() => runAll(engine, Array(3).fill({ wait: 60_000 })));
    await sleep(200);
    await engine.close();
    expect((await failure).kind).toBe('system');
  }, 20_000);
});
