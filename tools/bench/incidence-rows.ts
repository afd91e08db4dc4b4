import { scalingIn } from './delaunay-rows.js';
import { meshpipe } from './programs.js';
import { CEILING, type Row } from './row.js';

function scaleRow(command: string, output: string, ...flags: string[]): Row {
  const files = ['cube.vtu', output] as const;
  return {
    name: `${command}-scale`,
    job: `${command} 10M tetrahedra`,
    run: scalingIn({ shape: 'cube', unit: 'cell', millions: 1, files }, (from, to) =>
      meshpipe(command, from, ...flags, '-o', to, ...CEILING),
    ),
  };
}

export const INCIDENCE_ROWS: readonly Row[] = [
  scaleRow('entities', 'out.txt'),
  scaleRow('partition', 'out.pvtu', '--parts', '16'),
];
