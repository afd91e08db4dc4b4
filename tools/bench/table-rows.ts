import { join } from 'node:path';
import { fromRoot } from '../paths.js';
import { input } from './inputs.js';
import { VTK, meshpipe, run } from './programs.js';
import type { Result } from './results.js';
import { race, type Bench, type Row } from './row.js';

function figuresOf(...words: string[]): number[] {
  const script = fromRoot('tools/dist/bench/kernels/corner-table.js');
  return run([process.execPath, script, ...words])
    .trim()
    .split(/\s+/)
    .map(Number);
}

function sizeOfSot(): Result {
  const [references, visits] = figuresOf('sot');
  return {
    ours: `${references} references a cell, ${visits.toFixed(1)} cells a look-up`,
    beside: 'the paper: 4 and 13.3',
    target: '4, and 10 to 17',
    isMet: references === 4 && visits >= 10 && visits <= 17,
  };
}

function speedOfBuilders(): Result {
  const builders = ['bbin-sort', 'hash-sort', 'bin-sort', 'tuple-sort'];
  const seconds = figuresOf(...builders);
  const [ours, ...others] = builders.map((name, i) => `${name} ${seconds[i].toPrecision(2)} s`);
  const ratio = seconds[0] / Math.min(...seconds.slice(1));
  return { ours, beside: others.join(', '), ratio, target: 'at most 1', isMet: ratio <= 1 };
}

function speedOfBoundary({ scratch, runs }: Bench): Result {
  const [from, to] = [input('block.vtu'), join(scratch, 'skin.ply')];
  return race(meshpipe('boundary', from, '-o', to), VTK, [from, to], 1, runs);
}

export const TABLE_ROWS: readonly Row[] = [
  { name: 'tables-sot', job: 'SOT of 1.2M tetrahedra', run: sizeOfSot },
  { name: 'tables-builders', job: 'opposites of 1.2M tetrahedra', run: speedOfBuilders },
  { name: 'boundary', job: 'skin of block, VTU to PLY', run: speedOfBoundary },
];
