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

/** A job from points to a file, at 5M points and at 50M. */
export function scalingInPoints(job: (from: string, to: string) => Invocation): Row['run'] {
  return ({ scratch, runs }) => {
    const [from, to] = [join(scratch, 'points.ply'), join(scratch, 'out.ply')];
    const [small, large] = [5e6, 5e7].map((count) => {
      run(meshpipe('generate', 'points', '--cells', count, '-o', from));
      const [usage] = measureInTurns([job(from, to)], runs);
      return { usage, each: usage.seconds / count };
    });
    const ratio = large.each / small.each;
    return {
      ours: formatUsage(large.usage),
      beside: `5M: ${formatUsage(small.usage)}`,
      ratio,
      target: `time per point at most 1.5, within ${CEILING_MIB} MiB`,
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
