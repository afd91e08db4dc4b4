import { scalingInPoints } from './delaunay-rows.js';
import { besideDelaunator } from './kernel-time.js';
import { meshpipe, type Invocation } from './programs.js';
import { CEILING, type Row } from './row.js';

const forShell = (words: Invocation): string =>
  words.map((word) => `'${word.replaceAll("'", `'\\''`)}'`).join(' ');

/** The peak that is measured of a shell is that of its largest child. */
function throughPipe(from: string, to: string): Invocation {
  const sides = [
    meshpipe('triangulate', from, ...CEILING),
    meshpipe('polygonize', '-o', to, ...CEILING),
  ];
  return ['bash', '-o', 'pipefail', '-c', sides.map(forShell).join(' | ')];
}

export const POLYLLA_ROWS: readonly Row[] = [
  {
    name: 'polylla-kernel',
    job: 'triangles of 1M points in memory',
    run: ({ runs }) => besideDelaunator('polylla', 0.65, runs),
  },
  { name: 'polylla-scale', job: '50M points to polygons', run: scalingInPoints(throughPipe) },
];
