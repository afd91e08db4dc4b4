import { defineCommand, values } from '@meshpipe/cli';
import { fillHoles } from './fill-holes.js';
import { labels, repairLabels } from './labels.js';
import { orient } from './orient.js';
import { repair } from './repair.js';

const weld = defineCommand({
  name: 'weld',
  subject: 'Repair',
  product: 'mesh',
  describe: 'Join vertices that lie at the same place',
  details: 'Cells that collapse are dropped. The rest keep their order.',
  options: {
    tolerance: {
      value: values.length,
      describe: 'Also join vertices this near',
      defaultDescription: '0',
    },
  },
  examples: [
    ['weld scan.ply -o welded.ply', 'Join equal vertices'],
    ['weld part.stl --tolerance 0.01% -o part.ply', 'Close cracks of 0.01% of the diagonal'],
  ],
  async run(options, input) {
    const { weld } = await import('@meshpipe/repair/stream');
    return input.through(weld(options));
  },
});

export const commands = [repair, weld, orient, fillHoles, labels, repairLabels];
