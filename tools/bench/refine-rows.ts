import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromRoot } from '../paths.js';
import { besideDelaunator } from './kernel-time.js';
import { measure, meshpipe, run } from './programs.js';
import { formatUsage, type Result } from './results.js';
import { CEILING, CEILING_MIB, type Bench, type Row } from './row.js';

/** What Triangle 1.6 makes of each outline with `-pq28`. */
const TRIANGLE_COUNTS = {
  A: 85,
  face: 114,
  guitar: 308,
  la: 1199,
  lake_superior: 1544,
  airfoil: 2120,
};

/** An L with one slanted side, so that its mesh is no lattice. */
const ROOM = '{"type":"Polygon","coordinates":[[[0,0],[7,0],[7,1],[2,1.5],[2,5],[0,5],[0,0]]]}';
/** Its triangles times their largest area, at the least. */
const ROOM_FILL = 22;

const sum = (counts: number[]): number => counts.reduce((a, b) => a + b, 0);

function countBesideTriangle(): Result {
  const pathOf = (name: string): string => join(process.env.CORPUS ?? '', 'planar', `${name}.poly`);
  const found = Object.entries(TRIANGLE_COUNTS).filter(([name]) => existsSync(pathOf(name)));
  const target = 'at most 1.3';
  if (found.length === 0) return { ours: '', beside: 'CORPUS has no outline', target };
  const script = fromRoot('tools/dist/bench/kernels/refine-count.js');
  const lines = run([process.execPath, script, ...found.map(([name]) => pathOf(name))]);
  const ours = sum(lines.trim().split('\n').map(Number));
  const theirs = sum(found.map(([, count]) => count));
  const beside = `Triangle: ${theirs} on ${found.map(([name]) => name).join(', ')}`;
  return { ours: String(ours), beside, ratio: ours / theirs, target, isMet: ours <= 1.3 * theirs };
}

function growth({ scratch }: Bench): Result {
  const [from, to, report] = ['room.geojson', 'out.mpipe', 'report.json'].map((name) =>
    join(scratch, name),
  );
  writeFileSync(from, ROOM);
  const [small, large] = [1e7, 1e8].map((wanted) => {
    const words = ['--max-area', ROOM_FILL / wanted, '--report', report, ...CEILING];
    const usage = measure(meshpipe('refine', from, '-o', to, ...words));
    const { triangles } = JSON.parse(readFileSync(report, 'utf8')) as { triangles: number };
    const text = `${(triangles / 1e6).toFixed(1)}M: ${formatUsage(usage)}`;
    return { text, mib: usage.mib, each: usage.seconds / triangles };
  });
  const ratio = large.each / small.each;
  return {
    ours: large.text,
    beside: small.text,
    ratio,
    target: `time per triangle at most 1.5, within ${CEILING_MIB} MiB`,
    isMet: ratio <= 1.5 && large.mib <= CEILING_MIB,
  };
}

export const REFINE_ROWS: readonly Row[] = [
  {
    name: 'refine-kernel',
    job: 'a square to 2M triangles in memory',
    run: ({ runs }) => besideDelaunator('refine', 2.4, runs),
  },
  { name: 'refine-count', job: 'triangles of outlines at 28°', run: countBesideTriangle },
  { name: 'refine-scale', job: 'an outline to 100M triangles', run: growth },
];
