import { defineCommand } from '@meshpipe/cli';
import type { StructuresReport } from '@meshpipe/topology';
import { costTable } from './cost-table.js';

export const structures = defineCommand({
  name: 'structures',
  subject: 'Inspect',
  product: 'report',
  describe: 'Report the memory that each data structure would take',
  details:
    'It builds none of them. The bytes leave out positions and attributes, and ~ marks an ' +
    'estimate. Each line also says what the structure would change in this mesh.',
  options: {
    published: { describe: 'Add the memory and access costs that the papers give' },
  },
  examples: [
    ['structures scan.ply', 'Choose a structure that fits in memory'],
    ['structures scan.ply --published', 'Compare with winged edges, the DCEL and others'],
  ],
  async run(options, input) {
    const { structures } = await import('@meshpipe/topology/stream');
    return structures(input.chunks(), options);
  },
  abridge: (report) => costTable(report as StructuresReport),
});
