import { join } from 'node:path';
import { input } from './inputs.js';
import { ADMESH, meshpipe } from './programs.js';
import { race, type Row } from './row.js';

export const TOPOLOGY_ROWS: readonly Row[] = [
  {
    name: 'topology-big',
    job: 'topology of big as STL',
    run: ({ runs }) =>
      race(meshpipe('topology', input('big.stl')), ADMESH, [input('big.stl')], 1, runs),
  },
  {
    name: 'repair-big',
    job: 'repair of big, STL to STL',
    run({ scratch, runs }) {
      const [from, to] = [input('big.stl'), join(scratch, 'out.stl')];
      return race(meshpipe('repair', from, '-o', to), ADMESH, [from], 2, runs);
    },
  },
];
