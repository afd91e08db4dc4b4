import { setImmediate as nextTurn } from 'node:timers/promises';
import { resolveChunkSize } from './chunks/size.js';
import { resolveEngine, type Engine, type LocalEngine } from './engine.js';
import type { Release } from './memory/budget.js';
import { limitGarbage } from './memory/garbage.js';

/** How long the main thread works before it looks at signals and messages. */
const TURN_SECONDS = 0.004;

export interface Progress {
  readonly phase: string;
  readonly unit: 'bytes' | 'cells' | 'vertices';
  readonly done: number;
  /** Absent when unknown, as in a pipe. */
  readonly total?: number;
}

/** What every stage takes. */
export interface StageOptions {
  readonly engine?: Engine;
  readonly signal?: AbortSignal;
  /** The most cells, or points of a cloud, in a chunk that this stage cuts. From 256. */
  readonly chunkSize?: number;
  readonly onProgress?: (progress: Progress) => void;
  /** Default: `process.emitWarning`. */
  readonly onWarning?: (message: string) => void;
}

/** One run of one stage: what drivers and the spool need, and what must be freed after it. */
export class Job {
  readonly engine: LocalEngine;
  readonly chunkSize: number;
  /** Aborted when the job ends, however it ends. */
  readonly signal: AbortSignal;
  private readonly options: StageOptions;
  private readonly ending = new AbortController();
  private readonly cleanups = new Set<() => void>();
  private turnStart = 0;

  constructor(options: StageOptions = {}) {
    const { signal } = options;
    this.chunkSize = resolveChunkSize(options.chunkSize);
    this.engine = resolveEngine(options.engine);
    this.options = options;
    this.signal = this.ending.signal;
    const abort = (): void => this.end(signal?.reason);
    signal?.addEventListener('abort', abort);
    this.defer(() => signal?.removeEventListener('abort', abort));
    if (signal?.aborted) abort();
  }

  /** Runs `work` as a job of its own, and frees what it leaves. */
  static async run<T>(options: StageOptions, work: (job: Job) => Promise<T>): Promise<T> {
    const job = new Job(options);
    try {
      return await work(job);
    } catch (error) {
      // After an abort, other errors only tell of the resources that went with it.
      job.signal.throwIfAborted();
      throw error;
    } finally {
      job.end();
    }
  }

  /** Runs `cleanup` when the job ends, or earlier through the returned function; once only. */
  defer(cleanup: () => void): Release {
    this.signal.throwIfAborted();
    const once = (): void => {
      if (this.cleanups.delete(once)) cleanup();
    };
    this.cleanups.add(once);
    return once;
  }

  /**
   * Sets memory aside until the job ends or the returned function is called.
   * @param what Starts the refusal, as in "the picture".
   */
  reserve(bytes: number, what: string): Release {
    this.signal.throwIfAborted();
    return this.defer(this.engine.budget.reserve(bytes, what));
  }

  /** Call between steps of long work on the main thread. Throws once the job has ended. */
  async checkpoint(): Promise<void> {
    limitGarbage(this.engine.budget.garbageLimit);
    // The first use of `performance` loads a dozen modules.
    if (process.uptime() - this.turnStart > TURN_SECONDS) {
      await nextTurn();
      this.turnStart = process.uptime();
    }
    this.signal.throwIfAborted();
  }

  /** Starts a phase of progress. Call the result with each amount that gets done. */
  phase(phase: string, unit: Progress['unit'], total?: number): (amount: number) => void {
    let done = 0;
    return (amount) => {
      done += amount;
      this.options.onProgress?.({ phase, unit, done, total });
    };
  }

  warn(message: string): void {
    if (this.options.onWarning) this.options.onWarning(message);
    else process.emitWarning(message, 'MeshpipeWarning');
  }

  end(reason?: unknown): void {
    this.ending.abort(reason);
    for (const cleanup of [...this.cleanups].reverse()) cleanup();
  }
}
