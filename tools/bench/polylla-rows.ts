import { scalingInPoints } from './delaunay-rows.js';
import { besideDelaunator } from './kernel-time.js';
import { meshpipe, piped, type Invocation } from './programs.js';
import { CEILING, type Row } from './row.js';

function throughPipe(from: string, to: string): Invocation {
  return piped(
    meshpipe('triangulate', from, ...CEILING),
    meshpipe('polygonize', '-o', to, ...CEILING),
  );
}

export const POLYLLA_ROWS: readonly Row[] = [
  {
    name: 'polylla-kernel',
    job: 'triangles of 1M points in memory',
    run: ({ runs }) => besideDelaunator('polylla', 0.65, runs),
  },
  { name: 'polylla-scale', job: '50M points to polygons', run: scalingInPoints(throughPipe) },
];
