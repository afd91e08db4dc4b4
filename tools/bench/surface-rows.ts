import { join } from 'node:path';
import { fromRoot } from '../paths.js';
import { input } from './inputs.js';
import {
  OPEN3D_SMOOTHER,
  isInstalled,
  measure,
  meshpipe,
  run,
  type Invocation,
} from './programs.js';
import { formatUsage, type Result } from './results.js';
import { CEILING, CEILING_MIB, type Bench, type Row } from './row.js';

/** The median of the seconds that a script prints. */
function secondsOf(script: Invocation, runs: number): number {
  return Array.from({ length: runs }, () => Number(run(script))).sort((a, b) => a - b)[runs >> 1];
}

function speedOfSmoothing({ runs }: Bench): Result {
  const path = input('welded.ply');
  const target = 'at most 0.5';
  const own = secondsOf(
    [process.execPath, fromRoot('tools/dist/bench/kernels/smooth.js'), path],
    runs,
  );
  const ours = `${own.toPrecision(3)} s`;
  if (!isInstalled(OPEN3D_SMOOTHER)) return { ours, beside: 'Open3D is not installed', target };
  const other = secondsOf(OPEN3D_SMOOTHER.invoke(path), runs);
  const ratio = own / other;
  return { ours, beside: `Open3D: ${other.toPrecision(3)} s`, ratio, target, isMet: ratio <= 0.5 };
}

function memoryOnBig(command: string): Row {
  return {
    name: `${command}-big`,
    job: `${command} of big, PLY to PLY`,
    run({ scratch }) {
      const words = [command, input('big.ply'), '-o', join(scratch, 'out.ply'), ...CEILING];
      const usage = measure(meshpipe(...words));
      const target = `within ${CEILING_MIB} MiB`;
      return { ours: formatUsage(usage), beside: '', target, isMet: usage.mib <= CEILING_MIB };
    },
  };
}

export const SURFACE_ROWS: readonly Row[] = [
  {
    name: 'smooth-kernel',
    job: '10 Taubin iterations on the welded dragon',
    run: speedOfSmoothing,
  },
  memoryOnBig('smooth'),
  memoryOnBig('curvature'),
];
