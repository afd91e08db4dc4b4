import { join } from 'node:path';
import { input } from './inputs.js';
import { measure, measureInTurns, meshpipe, run } from './programs.js';
import { formatUsage } from './results.js';
import { CEILING, CEILING_MIB, type Row } from './row.js';
import { readPly, type Triangles } from './triangles.js';

/** The mean edge length of the welded dragon. */
const LENGTH = 4.534e-4;
/** CGAL 5.5.1's `isotropic_remeshing` on that job, recorded on the benchmark's hardware. */
const CGAL = { seconds: 47, mib: 481, rms: 2.1e-5, angles: '52.5°, 0.10% under 30°' };

const remesh = (from: string, to: string, length: number | string) =>
  meshpipe('remesh', from, '--length', length, '-o', to, ...CEILING);

function smallestAngles({ positions, indices }: Triangles): Float64Array {
  const pointAt = (corner: number) => positions.subarray(3 * indices[corner]);
  const side = (p: Float32Array, q: Float32Array) =>
    Math.hypot(p[0] - q[0], p[1] - q[1], p[2] - q[2]);
  return Float64Array.from({ length: indices.length / 3 }, (_, face) => {
    const [p, q, r] = [0, 1, 2].map((k) => pointAt(3 * face + k));
    const [a, b, c] = [side(p, q), side(q, r), side(r, p)].sort((x, y) => x - y);
    return a > 0
      ? (Math.acos(Math.min(1, (b * b + c * c - a * a) / (2 * b * c))) * 180) / Math.PI
      : 0;
  });
}

function memoryOfBig(length: number | string): Row['run'] {
  return ({ scratch }) => {
    const usage = measure(remesh(input('big.ply'), join(scratch, 'out.ply'), length));
    const ratio = usage.mib / CEILING_MIB;
    const beside = `the ceiling: ${CEILING_MIB} MiB`;
    return { ours: formatUsage(usage), beside, ratio, target: 'at most 1', isMet: ratio <= 1 };
  };
}

export const REMESH_ROWS: readonly Row[] = [
  {
    name: 'remesh-time',
    job: 'remesh welded at its mean edge length',
    run({ scratch, runs }) {
      const line = remesh(input('welded.ply'), join(scratch, 'out.ply'), LENGTH);
      const [usage] = measureInTurns([line], runs);
      const ratio = usage.seconds / CGAL.seconds;
      const beside = `CGAL, recorded: ${formatUsage(CGAL)}`;
      const target = 'at most 0.33';
      return { ours: formatUsage(usage), beside, ratio, target, isMet: ratio <= 0.33 };
    },
  },
  {
    name: 'remesh-quality',
    job: 'the same: RMS error and smallest angles',
    run({ scratch }) {
      const output = join(scratch, 'out.ply');
      run(remesh(input('welded.ply'), output, LENGTH));
      const line = meshpipe('distance', input('welded.ply'), output, '--json');
      const { rms } = (JSON.parse(run(line)) as { relative: { rms: number } }).relative;
      const angles = smallestAngles(readPly(output));
      const mean = angles.reduce((sum, angle) => sum + angle, 0) / angles.length;
      const poor = (100 * angles.filter((angle) => angle < 30).length) / angles.length;
      const ratio = rms / CGAL.rms;
      return {
        ours: `RMS ${rms.toExponential(2)}, ${mean.toFixed(1)}°, ${poor.toFixed(3)}% under 30°`,
        beside: `CGAL, recorded: RMS ${CGAL.rms.toExponential(1)}, ${CGAL.angles}`,
        ratio,
        target: 'at most 1.2, with 52° and 0.1%',
        isMet: ratio <= 1.2 && mean >= 52 && poor <= 0.1,
      };
    },
  },
  { name: 'remesh-big', job: 'remesh big at its mean edge length', run: memoryOfBig(LENGTH / 4) },
  { name: 'remesh-coarse', job: 'remesh big at 0.5%', run: memoryOfBig('0.5%') },
];
