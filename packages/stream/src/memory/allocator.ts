// Array buffers come from the C library's allocator, which Node gives no way to configure. That of
// glibc learns from what it is given back, so two faults are mended by allocating blocks and
// dropping them. The blocks are never touched, and cost no resident memory on any system.
import { readFileSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

/** glibc maps anything from 32 MiB by itself, and learns nothing from it. */
const BLOCK_BYTES = 30 * 2 ** 20;
/** Together they hold the main thread's buffers, and its requests to the workers. */
const SPARE_BLOCKS = 8;
const SECONDS_BETWEEN_CHECKS = 0.25;

let hasKeptPages = false;
let nextCheck = 0;

function passThroughAllocator(blocks: number, collect: () => void): void {
  const held = Array.from({ length: blocks }, () => Buffer.allocUnsafeSlow(BLOCK_BYTES));
  held.length = 0;
  collect();
}

/** Whether, in the text of /proc/self/maps, another mapping starts where the heap ends. */
export function isHeapWalledIn(maps: string): boolean {
  const [, end, next] = /^\w+-(\w+) .*\[heap\]\n(\w+)-(?!.*\[heap\])/m.exec(maps) ?? [];
  return end !== undefined && end === next;
}

function readMaps(): string {
  try {
    return readFileSync('/proc/self/maps', 'latin1');
  } catch {
    return '';
  }
}

/** @param collect Frees every dead buffer of this thread before it returns. */
export function tendAllocator(collect: () => void): void {
  if (!isMainThread || process.uptime() < nextCheck) return;
  nextCheck = process.uptime() + SECONDS_BETWEEN_CHECKS;

  // A heap keeps free pages up to twice the largest block freed so far, and returns the rest to
  // the system. With small blocks that is most garbage, and taking it back costs a third of a job.
  if (!hasKeptPages) passThroughAllocator(1, collect);
  hasKeptPages = true;

  // About one isolate in 100 puts its code right above the heap. That then grows by mappings
  // of just the size that is missing, which are never joined or returned, and waste over 100 MiB.
  // A few large ones are used again.
  if (!isHeapWalledIn(readMaps())) return;
  passThroughAllocator(SPARE_BLOCKS, collect);
  nextCheck = Infinity;
}
