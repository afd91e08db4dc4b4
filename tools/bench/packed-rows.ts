import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { PackReport } from '@meshpipe/corner-table/stream';
import { fromRoot } from '../paths.js';
import { input } from './inputs.js';
import { VTK_SLICER, measureInTurns, meshpipe, run } from './programs.js';
import { formatUsage, type Result } from './results.js';
import { CEILING, CEILING_MIB, race, type Bench, type Row } from './row.js';

/** Table 2 of Gurung, Laney, Lindstrom and Rossignac. */
const PUBLISHED = { 'stanford-bunny.obj': 2.054, 'horse.ply': 2.046 };
/** About ninety levels through the dragon. */
const STEP = '0.001';

function figuresOf(...words: string[]): number[] {
  const script = fromRoot('tools/dist/bench/kernels/squad.js');
  return run([process.execPath, script, ...words])
    .split(' ')
    .map(Number);
}

function packed({ scratch }: Bench, source: string, ...flags: string[]): string {
  const path = join(scratch, `packed${flags.join('')}.mpk`);
  run(meshpipe('pack', source, ...flags, '-o', path, '--report', `${path}.json`));
  return path;
}

const reportOf = (path: string): PackReport =>
  JSON.parse(readFileSync(`${path}.json`, 'utf8')) as PackReport;

function countsOf(path: string): { vertices: number; cells: { triangle: number } } {
  return JSON.parse(run(meshpipe('info', path, '--json'))) as ReturnType<typeof countsOf>;
}

function referencesOfScans(bench: Bench): Result {
  const target = 'within 0.02';
  const paths = Object.keys(PUBLISHED).map((name) =>
    join(process.env.CORPUS ?? '', 'models', name),
  );
  if (!paths.every(existsSync)) return { ours: '', beside: 'CORPUS has no bunny or horse', target };
  const published = Object.values(PUBLISHED);
  const figures = paths.map((source) => {
    const path = packed(bench, source);
    const { referencesPerTriangle, placeholders } = reportOf(path);
    return referencesPerTriangle - (4 * placeholders) / countsOf(path).cells.triangle;
  });
  return {
    ours: `${figures.map((figure) => figure.toFixed(3)).join(' and ')}, less unused vertices`,
    beside: `the paper: ${published.join(' and ')}`,
    target,
    isMet: figures.every((figure, i) => Math.abs(figure - published[i]) <= 0.02),
  };
}

function referencesOfHull(): Result {
  const [references] = figuresOf('hull');
  const ours = `${references.toFixed(3)} references a triangle`;
  return { ours, beside: '', target: 'at most 2.18', isMet: references <= 2.18 };
}

function speedOfOperators(): Result {
  const [squad, ct, sot] = ['squad', 'ct', 'sot'].map((form) => {
    const times = figuresOf('speed', input('welded.ply'), form);
    return `${form} ${times.map((time) => time.toFixed(0)).join(' and ')} ns`;
  });
  return { ours: squad, beside: `${ct}, ${sot}`, target: 'none' };
}

function sizeOfBig({ scratch, runs }: Bench): Result {
  const path = join(scratch, 'big.mpk');
  const packing = meshpipe('pack', input('big.ply'), '-o', path, ...CEILING);
  const unpacking = meshpipe('convert', path, '-o', join(scratch, 'big.ply'), ...CEILING);
  const [there, back] = measureInTurns([packing, unpacking], runs);
  const { vertices, cells } = countsOf(path);
  const [bytes, plainBytes] = [statSync(path).size, 24 * cells.triangle + (4 + 12) * vertices];
  const megabytes = (count: number): string => `${Math.round(count / 1e6)} MB`;
  return {
    ours: `${megabytes(bytes)}; ${formatUsage(there)}; back ${formatUsage(back)}`,
    beside: `a corner table with C: ${megabytes(plainBytes)}`,
    ratio: bytes / plainBytes,
    target: `at most 0.47, within ${CEILING_MIB} MiB`,
    isMet: bytes <= 0.47 * plainBytes && Math.max(there.mib, back.mib) <= CEILING_MIB,
  };
}

function pagesOfQueries(bench: Bench): Result {
  const pagesWith = (...flags: string[]): string =>
    figuresOf('pages', packed(bench, input('big.ply'), ...flags))[0].toFixed(1);
  return {
    ours: `${pagesWith('--sort')} pages a query with --sort`,
    beside: `without: ${pagesWith()}; SOT, sorted: ${pagesWith('--sort', '--structure', 'sot')}`,
    target: 'none',
  };
}

function speedOfSlices({ scratch, runs }: Bench): Result {
  const [source, target] = [input('big.ply'), join(scratch, 'contours')];
  const ours = meshpipe('slice', source, '--step', STEP, '-o', `${target}.vtu`);
  return race(ours, VTK_SLICER, [source, STEP, `${target}.vtp`], 1, runs);
}

function speedOfOneSlice(bench: Bench): Result {
  const [source, target] = [input('big.ply'), join(bench.scratch, 'contour')];
  const ours = meshpipe('slice', packed(bench, source, '--sort'), '--z', 0, '-o', `${target}.vtu`);
  return race(ours, VTK_SLICER, [source, '1', `${target}.vtp`], 1, bench.runs);
}

export const PACKED_ROWS: readonly Row[] = [
  { name: 'squad-scans', job: 'SQuad of bunny and horse', run: referencesOfScans },
  { name: 'squad-hull', job: 'SQuad of 10,000 random points on a sphere', run: referencesOfHull },
  { name: 'squad-operators', job: 'swing and vertex on the dragon', run: speedOfOperators },
  { name: 'pack-big', job: 'big, PLY to SQuad', run: sizeOfBig },
  { name: 'query-pages', job: 'random rings of big, 16 MiB of cache', run: pagesOfQueries },
  { name: 'slice-big', job: 'big, a contour every millimetre', run: speedOfSlices },
  { name: 'slice-packed', job: 'one level of big, packed with --sort', run: speedOfOneSlice },
];
