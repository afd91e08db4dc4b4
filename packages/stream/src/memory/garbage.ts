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

/** Call before workers start. */
export function prepareHeaps(): void {
  setFlagsFromString(`--initial-old-space-size=${UNCOLLECTED_MIB}`);
}

/** The main thread's heap is past preparing, but V8 sets its limit anew after each collection. */
function collectFully(): void {
  const room = (UNCOLLECTED_MIB * 2 ** 20) / getHeapStatistics().used_heap_size - 1;
  if (!isMainThread || room < 1) return collect();
  setFlagsFromString(`--heap-growing-percent=${Math.floor(100 * room)}`);
  collect();
  setFlagsFromString('--heap-growing-percent=0');
}

function bytesInUse(): number {
  const { external_memory, used_heap_size } = getHeapStatistics();
  return external_memory + used_heap_size;
}

/** Collects this thread's garbage when it may have grown past `allowance` bytes. */
export function limitGarbage(allowance: number): void {
  isSmall &&= process.memoryUsage.rss() < SMALL_PROCESS_BYTES;
  if (isSmall) return;
  const used = bytesInUse();
  floor = Math.min(floor, used);
  if (used <= floor + allowance) return;
  collect({ type: 'minor' });
  tendAllocator(collect);
  if (bytesInUse() <= floor + 0.75 * allowance) return;
  collectFully();
  floor = bytesInUse();
}
