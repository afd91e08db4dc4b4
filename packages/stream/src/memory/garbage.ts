// V8's heap limits do not cover array buffers, and it lets 64 MiB of dead ones pile up in every
// thread. A ceiling on resident memory needs them collected sooner.
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { isMainThread } from 'node:worker_threads';
import { tendAllocator } from './allocator.js';

type Collector = (options?: { type: 'minor' }) => void;

/** A process that has never been larger has nothing to collect, and need not load node:v8. */
const SMALL_PROCESS_BYTES = 64 * 2 ** 20;

/**
 * V8 counts new array buffers against the few MiB by which a small heap may grow, and so would
 * collect it in full for every task. It is told to wait until the two together have this size.
 */
const UNCOLLECTED_MIB = 64;

let isSmall = true;
let isRelaxPending = false;
/** 0 leaves it to V8. */
let usualGrowthPercent = 0;
let collector: Collector | undefined;
/** The least use seen since the last full collection: an upper bound on what was alive. */
let floor = 0;

function collect(options?: { type: 'minor' }): void {
  if (!collector) {
    setFlagsFromString('--expose-gc');
    setFlagsFromString('--no-concurrent-array-buffer-sweeping');
    collector = runInNewContext('gc') as Collector;
  }
  if (options) collector(options);
  else collector();
}

function setGrowth(percent: number): void {
  setFlagsFromString(`--heap-growing-percent=${percent}`);
}

/** Call before workers start. */
export function prepareHeaps(): void {
  setFlagsFromString(`--initial-old-space-size=${UNCOLLECTED_MIB}`);
}

/** The main thread's heap is past preparing, but V8 sets its limit anew after each collection. */
function collectFully(): void {
  const room = (UNCOLLECTED_MIB * 2 ** 20) / getHeapStatistics().used_heap_size - 1;
  if (!isMainThread || room < 1) return collect();
  setGrowth(Math.floor(100 * room));
  collect();
  setGrowth(usualGrowthPercent);
}

function bytesInUse(): number {
  const { external_memory, used_heap_size } = getHeapStatistics();
  return external_memory + used_heap_size;
}

/**
 * For a process that is meshpipe's alone. V8 counts new buffers against the room that it gives a
 * small heap, and so marks that heap after every few tasks. This gives it the most room that V8
 * ever does, which saves a fifth of the time of a job of light tasks, and costs about 20 MiB.
 */
export function relaxCollector(): void {
  isRelaxPending = true;
  usualGrowthPercent = 300;
}

/** Collects this thread's garbage when it may have grown past `allowance` bytes. */
export function limitGarbage(allowance: number): void {
  isSmall &&= process.memoryUsage.rss() < SMALL_PROCESS_BYTES;
  if (isSmall) return;
  if (isRelaxPending) setGrowth(usualGrowthPercent);
  isRelaxPending = false;
  const used = bytesInUse();
  floor = Math.min(floor, used);
  if (used <= floor + allowance) return;
  collect({ type: 'minor' });
  tendAllocator(collect);
  if (bytesInUse() <= floor + 0.75 * allowance) return;
  collectFully();
  floor = bytesInUse();
}
