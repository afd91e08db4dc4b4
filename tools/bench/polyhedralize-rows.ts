import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { measureInTurns, meshpipe, piped, run, type Invocation } from './programs.js';
import { formatUsage, type Result } from './results.js';
import { CEILING, type Bench, type Row } from './row.js';
import { LARGE_CEILING, scalingInSpace } from './tetrahedralize-rows.js';

const [LEAST_REDUCTION, MOST_REDUCTION] = [68, 73];

function besideTetrahedralize({ scratch, runs }: Bench): Result {
  const names = ['points.node', 'tetrahedra.mpipe', 'cells.mpipe', 'report.json'];
  const [points, middle, cells, report] = names.map((name) => join(scratch, name));
  run(meshpipe('generate', 'points', '--cells', '1M', '-o', points));
  const [before, own] = measureInTurns(
    [
      meshpipe('tetrahedralize', points, '-o', middle, ...CEILING),
      meshpipe('polyhedralize', middle, '-o', cells, '--report', report, ...CEILING),
    ],
    runs,
  );
  const counts = JSON.parse(readFileSync(report, 'utf8')) as Record<string, number>;
  const reduction = 100 * (1 - counts.polyhedra / counts.tetrahedra);
  const ratio = own.seconds / before.seconds;
  return {
    ours: `${formatUsage(own)}, ${reduction.toFixed(1)}% fewer cells`,
    beside: `tetrahedralize: ${formatUsage(before)}`,
    ratio,
    target: `at most 1, with ${LEAST_REDUCTION} to ${MOST_REDUCTION}% fewer cells`,
    isMet: ratio <= 1 && reduction >= LEAST_REDUCTION && reduction <= MOST_REDUCTION,
  };
}

function throughPipe(from: string, to: string): Invocation {
  return piped(
    meshpipe('tetrahedralize', from, ...LARGE_CEILING),
    meshpipe('polyhedralize', '-o', to, ...LARGE_CEILING),
  );
}

export const POLYHEDRALIZE_ROWS: readonly Row[] = [
  { name: 'cells-file', job: 'tetrahedra of 1M points to polyhedra', run: besideTetrahedralize },
  {
    name: 'cells-scale',
    job: '10M points to polyhedra',
    run: (bench) => scalingInSpace(bench, throughPipe),
  },
];
