import { MeshpipeError } from '@meshpipe/core';
import type { Piscina } from 'piscina';
import type { Budget } from '../memory/budget.js';
import { prepareHeaps } from '../memory/garbage.js';
import { delayOptimising } from './compiler.js';
import { collectReply } from './outbox.js';
import type { Executor, TaskAddress } from './task.js';
import type { Order } from './worker.js';

/** Tasks keep their data in typed arrays, so a small young generation is enough. */
const YOUNG_GENERATION_MIB = 6;

function isWorkerDeath(error: unknown): error is Error {
  if (!(error instanceof Error)) return false;
  const { code } = error as NodeJS.ErrnoException;
  return code?.startsWith('ERR_WORKER_') === true || error.message.startsWith('worker exited');
}

/** Worker threads. They start with the first task, and do not keep an idle process alive. */
export class WorkerPool implements Executor {
  readonly width: number;
  private readonly budget: Budget;
  private readonly known = new WeakSet<TaskAddress>();
  private pool: Promise<Piscina<Order, Uint8Array>> | undefined;

  constructor(budget: Budget) {
    this.width = budget.workers;
    this.budget = budget;
  }

  knows(task: TaskAddress): boolean {
    return this.pool !== undefined && this.known.has(task);
  }

  async run(task: TaskAddress, request: Uint8Array): Promise<Uint8Array> {
    const { module, name } = task;
    this.known.add(task);
    const starting = (this.pool ??= this.start());
    const pool = await starting;
    try {
      const { garbageLimit } = this.budget;
      const transferList = [request.buffer as ArrayBuffer];
      const order = { module, name, request, garbageLimit };
      return collectReply(await pool.run(order, { transferList }));
    } catch (error) {
      if (this.pool !== starting) {
        throw new MeshpipeError('system', 'the engine was closed while a stage was using it');
      }
      if (!isWorkerDeath(error)) throw error;
      throw new MeshpipeError('system', `a worker thread died (${error.message}); run it again`);
    }
  }

  async close(): Promise<void> {
    const pool = this.pool;
    this.pool = undefined;
    await (await pool)?.destroy();
  }

  private async start(): Promise<Piscina<Order, Uint8Array>> {
    const { Piscina } = await import('piscina');
    prepareHeaps();
    delayOptimising();
    const pool = new Piscina<Order, Uint8Array>({
      filename: new URL('./worker.js', import.meta.url).href,
      minThreads: 2,
      maxThreads: this.width,
      // A second task waits at each worker, so that a busy main thread does not idle it.
      concurrentTasksPerWorker: 2,
      idleTimeout: Infinity,
      atomics: 'disabled',
      recordTiming: false,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MIB },
    });
    // A worker that dies while idle is replaced; one that dies at work fails its tasks.
    pool.on('error', () => undefined);
    return pool;
  }
}
