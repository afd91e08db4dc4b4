import { MeshpipeError } from '@meshpipe/core';

export const MIB = 1024 * 1024;
export const LEAST_MEMORY = 256 * MIB;

/** What an ordinary task may use without asking. */
export const TASK_BYTES = 32 * MIB;
/** The dead buffers that a thread may hold on the smallest budget. */
const GARBAGE_BYTES = 16 * MIB;
const MOST_EXTRA_GARBAGE_BYTES = 48 * MIB;
/** Node, the code, garbage, the buffer pool and the chunks between stages. */
const MAIN_THREAD_BYTES = 140 * MIB;
/** An isolate, a task, garbage, the buffer pool and the messages on their way. */
const WORKER_BYTES = 88 * MIB;
const LEAST_SPARE_BYTES = 48 * MIB;
/** Of what is spare and not reserved. */
const SPOOL_SHARE = 1 / 4;
const GARBAGE_SHARE = 1 / 6;
/** In a program that holds much besides, what is resident says nothing about the job. */
const LEAST_CACHE_SHARE = 1 / 8;

/** The spool, as the budget sees it: it fills free memory, and gives it up on demand. */
export interface Spillable {
  shrinkTo(bytes: number): void;
}

/** Gives a reservation back. Calling it again does nothing. */
export type Release = () => void;

/**
 * Divides a ceiling on resident memory: fixed shares for the threads, and a spare rest for
 * reservations and the spool.
 */
export class Budget {
  /** 0 when tasks run on the main thread. */
  readonly workers: number;
  readonly total: number;
  private readonly threads: number;
  private readonly spare: number;
  private readonly borrowers: (() => void)[] = [];
  private reserved = 0;
  private lent = 0;
  private spool: Spillable | undefined;

  constructor(total: number, threads: number) {
    const affordable = Math.floor((total - MAIN_THREAD_BYTES - LEAST_SPARE_BYTES) / WORKER_BYTES);
    const workers = Math.min(threads, affordable);
    this.workers = workers > 1 ? workers : 0;
    this.total = total;
    this.threads = threads;
    const taskShare = this.workers > 0 ? this.workers * WORKER_BYTES : TASK_BYTES + GARBAGE_BYTES;
    this.spare = total - MAIN_THREAD_BYTES - taskShare;
  }

  /** What a reservation could get now. */
  get available(): number {
    return this.spare - this.reserved;
  }

  /**
   * What a cache may take, whose size changes no result. Pages that earlier work has freed can stay
   * resident and be of no use to it, so it also leaves room above what the process really holds.
   */
  cacheBytes(residentBytes = process.memoryUsage.rss()): number {
    const room = Math.min(this.available, this.total - residentBytes);
    return Math.max(room / 2, LEAST_CACHE_SHARE * this.available);
  }

  /** Only a share of what is free: memory that the spool gives up may not reach the system. */
  get spoolLimit(): number {
    return SPOOL_SHARE * this.unused;
  }

  /** The dead buffers that each thread may hold. Collecting them less often is faster. */
  get garbageLimit(): number {
    const extra = (GARBAGE_SHARE * this.unused) / (this.workers + 1);
    return GARBAGE_BYTES + Math.min(MOST_EXTRA_GARBAGE_BYTES, extra);
  }

  attach(spool: Spillable): void {
    this.spool = spool;
  }

  /**
   * Sets bytes aside, spilling the spool to make room.
   * @param what Starts the refusal, as in "the picture".
   * @throws MeshpipeError naming the `--memory` that would do.
   */
  reserve(bytes: number, what: string): Release {
    this.makeRoom(bytes, what);
    this.reserved += bytes;
    let held = bytes;
    return () => {
      this.reserved -= held;
      held = 0;
    };
  }

  /**
   * Lends bytes to `work`. Loans end by themselves, so one that does not fit beside the others
   * waits its turn, and none makes a reservation fail.
   */
  async lend<T>(bytes: number, what: string, work: () => T | Promise<T>): Promise<T> {
    while (bytes > 0 && this.lent > 0 && this.lent + bytes > this.available) {
      await new Promise<void>((resolve) => this.borrowers.push(resolve));
    }
    this.makeRoom(bytes, what);
    this.lent += bytes;
    try {
      return await work();
    } finally {
      this.lent -= bytes;
      for (const wake of this.borrowers.splice(0)) wake();
    }
  }

  private get unused(): number {
    return Math.max(0, this.available - this.lent);
  }

  /** Spilling can fail, so it comes before the bytes are counted. */
  private makeRoom(bytes: number, what: string): void {
    if (bytes > this.available) {
      throw new MeshpipeError(
        'memory',
        `${what} needs about ${Math.ceil(bytes / MIB)} MiB, more than --memory ` +
          `${Math.floor(this.total / MIB)}M leaves free; use --memory ${this.totalFor(bytes)}M`,
      );
    }
    this.spool?.shrinkTo(SPOOL_SHARE * (this.unused - bytes));
  }

  /** A budget in MiB that pays for every thread and `bytes`, and leaves some for what follows. */
  private totalFor(bytes: number): number {
    const threadBytes = MAIN_THREAD_BYTES + this.threads * WORKER_BYTES;
    const needed = threadBytes + this.reserved + bytes + LEAST_SPARE_BYTES;
    return Math.ceil(needed / (64 * MIB)) * 64;
  }
}
