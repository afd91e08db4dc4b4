import { join } from 'node:path';
import { input } from './inputs.js';
import { besideDelaunator } from './kernel-time.js';
import { DELAUNATOR, measureInTurns, meshpipe, run, type Invocation } from './programs.js';
import { formatUsage, type Result } from './results.js';
import { CEILING, CEILING_MIB, race, type Bench, type Row } from './row.js';

function fileToFile({ scratch, runs }: Bench): Result {
  const [from, to] = [input('points.ply'), join(scratch, 'out.ply')];
  return race(meshpipe('triangulate', from, '-o', to), DELAUNATOR, [from, to], 0.6, runs);
}

type FileJob = (from: string, to: string) => Invocation;

/** A job from points to a file, at 5M points and at 50M. */
export function scalingInPoints(job: FileJob): Row['run'] {
  return scalingIn(
    { shape: 'points', unit: 'point', millions: 5, files: ['points.ply', 'out.ply'] },
    job,
  );
}

interface Workload {
  /** As `generate` names it. */
  readonly shape: string;
  readonly unit: string;
  readonly millions: number;
  readonly files: readonly [from: string, to: string];
}

/** A job from file to file, at one size and at ten times that. */
export function scalingIn({ shape, unit, millions, files }: Workload, job: FileJob): Row['run'] {
  return ({ scratch, runs }) => {
    const [from, to] = files.map((name) => join(scratch, name));
    const [small, large] = [1e6 * millions, 1e7 * millions].map((count) => {
      run(meshpipe('generate', shape, '--cells', count, '-o', from));
      const [usage] = measureInTurns([job(from, to)], runs);
      return { usage, each: usage.seconds / count };
    });
    const ratio = large.each / small.each;
    return {
      ours: formatUsage(large.usage),
      beside: `${millions}M: ${formatUsage(small.usage)}`,
      ratio,
      target: `time per ${unit} at most 1.5, within ${CEILING_MIB} MiB`,
      isMet: ratio <= 1.5 && large.usage.mib <= CEILING_MIB,
    };
  };
}

export const DELAUNAY_ROWS: readonly Row[] = [
  {
    name: 'delaunay-kernel',
    job: '1M points in memory',
    run: ({ runs }) => besideDelaunator('delaunay', 0.8, runs),
  },
  { name: 'delaunay-file', job: '10M points, PLY to PLY', run: fileToFile },
  {
    name: 'delaunay-scale',
    job: '50M points, PLY to PLY',
    run: scalingInPoints((from, to) => meshpipe('triangulate', from, '-o', to, ...CEILING)),
  },
];
