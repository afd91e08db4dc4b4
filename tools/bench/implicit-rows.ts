import { join } from 'node:path';
import { input } from './inputs.js';
import { measureInTurns, meshpipe } from './programs.js';
import { formatUsage } from './results.js';
import { CEILING, CEILING_MIB, type Row } from './row.js';

/** The grown dragon is 0.206 long, so the grid has 2000 cells along it. */
const FINE_OFFSET = ['--distance', 0.0005, '--cell', 0.000103];

export const IMPLICIT_ROWS: readonly Row[] = [
  {
    name: 'offset-dragon',
    job: 'offset of the dragon on a 2000³ grid',
    run({ scratch }) {
      const words = [input('dragon.ply'), ...FINE_OFFSET, '-o', join(scratch, 'out.ply')];
      const [usage] = measureInTurns([meshpipe('offset', ...words, ...CEILING)], 1);
      const target = `within ${CEILING_MIB} MiB`;
      return { ours: formatUsage(usage), beside: '', target, isMet: usage.mib <= CEILING_MIB };
    },
  },
];
