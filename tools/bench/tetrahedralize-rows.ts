import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  isInstalled,
  measureInTurns,
  meshpipe,
  run,
  type Invocation,
  type Peer,
} from './programs.js';
import { formatUsage, type Result } from './results.js';
import { race, type Bench, type Row } from './row.js';

const TETGEN: Peer = {
  name: 'TetGen',
  probe: ['which', 'tetgen'],
  invoke: (...words) => ['tetgen', '-NEF', ...words],
};

const LARGE_CEILING_MIB = 1024;
export const LARGE_CEILING = ['--memory', `${LARGE_CEILING_MIB}M`];

function fileToFile({ scratch, runs }: Bench): Result {
  const [from, to, report] = ['points.node', 'out.mpipe', 'report.json'].map((name) =>
    join(scratch, name),
  );
  run(meshpipe('generate', 'points', '--cells', '1M', '-o', from));
  const result = race(
    meshpipe('tetrahedralize', from, '-o', to, '--report', report),
    TETGEN,
    [from],
    1,
    runs,
  );
  if (!isInstalled(TETGEN)) return result;
  const { tetrahedra } = JSON.parse(readFileSync(report, 'utf8')) as { tetrahedra: number };
  const theirs = Number(/Mesh tetrahedra: (\d+)/.exec(run(TETGEN.invoke(from)))?.[1]);
  return {
    ...result,
    ours: `${result.ours}, ${tetrahedra} tetrahedra`,
    beside: `${result.beside}, ${theirs} tetrahedra`,
    isMet: result.isMet && tetrahedra === theirs,
  };
}

/** A job from points to a stream, at 1M points and at 10M. */
export function scalingInSpace(
  { scratch, runs }: Bench,
  jobFor: (from: string, to: string) => Invocation,
): Result {
  const [from, to] = [join(scratch, 'points.ply'), join(scratch, 'out.mpipe')];
  const job = jobFor(from, to);
  const [small, large] = ['1M', '10M'].map((count) => {
    run(meshpipe('generate', 'points', '--cells', count, '-o', from));
    return measureInTurns([job], runs)[0];
  });
  const ratio = large.seconds / (10 * small.seconds);
  return {
    ours: formatUsage(large),
    beside: `1M: ${formatUsage(small)}`,
    ratio,
    target: `time per point at most 1.5, within ${LARGE_CEILING_MIB} MiB`,
    isMet: ratio <= 1.5 && large.mib <= LARGE_CEILING_MIB,
  };
}

export const TETRAHEDRALIZE_ROWS: readonly Row[] = [
  { name: 'tetra-file', job: '1M points, .node to .mpipe', run: fileToFile },
  {
    name: 'tetra-scale',
    job: '10M points, PLY to .mpipe',
    run: (bench) =>
      scalingInSpace(bench, (from, to) =>
        meshpipe('tetrahedralize', from, '-o', to, ...LARGE_CEILING),
      ),
  },
];
