// Times one call of a kernel, in a process of its own, beside delaunator on a million points.
import { fromRoot } from '../paths.js';
import { run } from './programs.js';
import type { Result } from './results.js';

export const KERNEL_POINTS = 1_000_000;

/** For a script in `kernels/`: prints the seconds that `call` takes, and gives its result. */
export function timeCall<T>(call: () => T): T {
  const start = performance.now();
  const result = call();
  console.log((performance.now() - start) / 1000);
  return result;
}

/** The script's first line of output is its time; any further lines are a remark. */
function runKernel(script: string): { seconds: number; remarks: string[] } {
  const output = run([process.execPath, fromRoot(`tools/dist/bench/kernels/${script}.js`)]);
  const [seconds, ...remarks] = output.trim().split('\n');
  return { seconds: Number(seconds), remarks };
}

interface Peer {
  readonly script: string;
  readonly name: string;
}

/**
 * @param script The name of a script in `kernels/` that uses `timeCall`.
 * @param most The greatest ratio that meets the target.
 */
export function besideKernel(script: string, other: Peer, most: number, runs: number): Result {
  const rounds = Array.from({ length: runs }, () => [script, other.script].map(runKernel));
  const [own, peer] = [0, 1].map(
    (side) => rounds.map((round) => round[side]).sort((a, b) => a.seconds - b.seconds)[runs >> 1],
  );
  const ratio = own.seconds / peer.seconds;
  return {
    ours: [`${own.seconds.toPrecision(3)} s`, ...own.remarks].join(', '),
    beside: `${other.name}: ${peer.seconds.toPrecision(3)} s`,
    ratio,
    target: `at most ${most}`,
    isMet: ratio <= most,
  };
}

export function besideDelaunator(script: string, most: number, runs: number): Result {
  return besideKernel(
    script,
    { script: 'delaunator', name: 'delaunator on 1M points' },
    most,
    runs,
  );
}
