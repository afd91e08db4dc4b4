import { availableParallelism, tmpdir, totalmem } from 'node:os';
import { MeshpipeError } from '@meshpipe/core';
import { Budget, LEAST_MEMORY } from './memory/budget.js';
import { Spool } from './spool/spool.js';
import type { Executor } from './tasks/task.js';
import { WorkerPool } from './tasks/worker-pool.js';

/** None of these changes a result. */
export interface EngineOptions {
  /** How many tasks run at once. 1 starts no worker. Default: the cores. */
  readonly threads?: number;
  /** A ceiling on the process's resident bytes, from 256 MiB. Default: a quarter of the machine. */
  readonly memory?: number;
  /** Where the spool goes when it outgrows memory. Default: the system's temporary folder. */
  readonly tmpDir?: string;
}

/** The threads, the memory budget and the spool that the stages of a process share. */
export interface Engine {
  /** Stops the workers at once. An idle engine does not keep the process alive. */
  close(): Promise<void>;
}

function defaultMemory(): number {
  const container = process.constrainedMemory() || Infinity;
  return Math.max(LEAST_MEMORY, Math.min(totalmem(), container) / 4);
}

export class LocalEngine implements Engine {
  readonly budget: Budget;
  readonly spool: Spool;
  /** Absent when tasks run on the main thread. */
  readonly executor: Executor | undefined;

  constructor(options: EngineOptions) {
    const { threads = availableParallelism(), memory = defaultMemory() } = options;
    if (!Number.isInteger(threads) || threads < 1) {
      throw new MeshpipeError('usage', `--threads must be a whole number from 1, not ${threads}`);
    }
    if (!(memory >= LEAST_MEMORY && memory < Infinity)) {
      throw new MeshpipeError('usage', '--memory must be at least 256M');
    }
    this.budget = new Budget(memory, threads);
    this.spool = new Spool(this.budget, options.tmpDir ?? tmpdir());
    this.executor = this.budget.workers > 0 ? new WorkerPool(this.budget) : undefined;
  }

  async close(): Promise<void> {
    await this.executor?.close();
  }
}

/** Pass the result to every stage as `engine`. Stages given none share a default one. */
export function createEngine(options: EngineOptions = {}): Engine {
  return new LocalEngine(options);
}

let shared: LocalEngine | undefined;

export function resolveEngine(engine: Engine | undefined): LocalEngine {
  if (engine === undefined) return (shared ??= new LocalEngine({}));
  if (engine instanceof LocalEngine) return engine;
  throw new MeshpipeError('usage', 'the engine must come from createEngine');
}
