import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom } from './generators.js';
import { measureInTurns, meshpipe, run } from './programs.js';
import { formatUsage, type Result } from './results.js';
import type { Bench, Row } from './row.js';

const LABELS = 8;
/** How far a cell's centre is shaken along each axis, in mean spacings of the points. */
const NOISE = 0.5;
/** The knee of Choque Ramos and Cuadros Vargas, Table III: C++ on an i7 at 2.5 GHz. */
const KNEE = { points: 43_819, text: "the paper's knee, 5,162 singular: 21.5, 28.7 and 51.1 s" };
const LARGE = { points: 500_000, mib: 384 };

interface Figures {
  readonly singularVertices: number;
  readonly singularVerticesLeft: number;
  readonly fillingCells: number;
  readonly annealedVertices: number;
  readonly changedVolume: number;
}

/** The rows of a TetGen file, without their numbers. */
function rowsOf(path: string): number[][] {
  const lines = readFileSync(path, 'utf8').trim().split('\n').slice(1);
  return lines.map((line) => line.trim().split(/\s+/).slice(1).map(Number));
}

/** Delaunay tetrahedra of random points in the unit cube, each labelled by its nearest site. */
function noisyTetrahedra(scratch: string, pointCount: number): string {
  const [node, ele, vtu] = ['node', 'ele', 'vtu'].map((end) => join(scratch, `noisy.${end}`));
  run(meshpipe('generate', 'points', '--cells', pointCount, '+', 'tetrahedralize', '-o', ele));
  const [points, random] = [rowsOf(node), seededRandom()];
  const sites = Array.from({ length: LABELS }, () => [random(), random(), random()]);
  const lines = rowsOf(ele).map((corners, cell) => {
    const [x, y, z] = [0, 1, 2].map((axis) => {
      const centre = corners.reduce((sum, vertex) => sum + points[vertex - 1][axis], 0) / 4;
      return centre + (NOISE * (2 * random() - 1)) / Math.cbrt(pointCount);
    });
    const gaps = sites.map((site) => Math.hypot(site[0] - x, site[1] - y, site[2] - z));
    return `${cell + 1} ${corners.join(' ')} ${gaps.indexOf(Math.min(...gaps))}\n`;
  });
  writeFileSync(ele, `${lines.length} 4 1\n${lines.join('')}`);
  run(meshpipe('convert', ele, '-o', vtu));
  return vtu;
}

function repair({ scratch, runs }: Bench, source: string, ...words: string[]) {
  const [output, report] = ['sound.vtu', 'report.json'].map((name) => join(scratch, name));
  const line = meshpipe('repair-labels', source, '-o', output, '--report', report, ...words);
  const [usage] = measureInTurns([line], runs);
  const figures = JSON.parse(readFileSync(report, 'utf8')) as Figures;
  const annealed = (100 * figures.annealedVertices) / figures.singularVertices;
  const changed = 100 * figures.changedVolume;
  const left = figures.singularVerticesLeft + figures.fillingCells;
  const shares = `${changed.toFixed(2)}% changed, ${annealed.toFixed(1)}% annealed`;
  const text = `${formatUsage(usage)}, ${shares}, ${left} left`;
  return { singular: figures.singularVertices, changed, annealed, left, mib: usage.mib, text };
}

function threeMethods(bench: Bench): Result {
  const source = noisyTetrahedra(bench.scratch, KNEE.points);
  const all = ['rep1', 'rep2', 'rep3'].map((method) => repair(bench, source, '--method', method));
  const [rep1, rep2, rep3] = all;
  const isRanked = rep2.changed < rep1.changed && rep1.changed < rep3.changed;
  const texts = all.map(({ text }, index) => `REP${index + 1}: ${text}`);
  return {
    ours: `${rep1.singular} singular. ${texts.join('; ')}`,
    beside: KNEE.text,
    target: 'nothing left; change REP2 < REP1 < REP3; under 2% annealed by REP1 and REP2',
    isMet:
      all.every(({ left }) => left === 0) && isRanked && rep1.annealed < 2 && rep2.annealed < 2,
  };
}

function inFixedMemory(bench: Bench): Result {
  const source = noisyTetrahedra(bench.scratch, LARGE.points);
  const { singular, text, left, mib } = repair(bench, source, '--memory', `${LARGE.mib}M`);
  return {
    ours: `${singular} singular. ${text}`,
    beside: 'no peer',
    target: `nothing left, within ${LARGE.mib} MiB`,
    isMet: left === 0 && mib <= LARGE.mib,
  };
}

export const LABELS_ROWS: readonly Row[] = [
  { name: 'labels-methods', job: 'repair 8 labels on 44k points in space', run: threeMethods },
  { name: 'labels-large', job: 'repair 8 labels on 3.4M tetrahedra', run: inFixedMemory },
];
