import { scalingInPoints } from './delaunay-rows.js';
import { besideDelaunator, besideKernel } from './kernel-time.js';
import { meshpipe, piped, type Invocation } from './programs.js';
import { CEILING, type Row } from './row.js';

function throughPipe(from: string, to: string): Invocation {
  return piped(
    meshpipe('triangulate', from, ...CEILING),
    meshpipe('polygonize', '-o', to, ...CEILING),
  );
}

const PLAIN_PHASES = { script: 'polylla-plain', name: 'on plain halfedges' };

export const POLYLLA_ROWS: readonly Row[] = [
  {
    name: 'polylla-kernel',
    job: 'triangles of 1M points in memory',
    run: ({ runs }) => besideDelaunator('polylla', 0.65, runs),
  },
  {
    name: 'polylla-pemb',
    job: "Polylla's phases on a PEMB of 1M points",
    run: ({ runs }) => besideKernel('polylla-pemb', PLAIN_PHASES, 20, runs),
  },
  { name: 'polylla-scale', job: '50M points to polygons', run: scalingInPoints(throughPipe) },
];
