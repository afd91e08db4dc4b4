import { defineCommand, values } from '@meshpipe/cli';
import type { RepairReport } from '@meshpipe/repair';
import { tellRepair } from './account.js';
import { maxHoleOption } from './fill-holes.js';

export const repair = defineCommand({
  name: 'repair',
  subject: 'Repair',
  product: 'mesh',
  describe: 'Make a surface a sound, oriented manifold',
  details:
    'It welds equal vertices, drops repeated and collapsed faces, cuts where the surface ' +
    'branches or pinches, fills small holes and turns solids outward. Then it tells what it ' +
    'changed and what is left. A sound mesh passes as it is.',
  options: {
    maxHole: maxHoleOption,
    snap: { value: values.length, describe: 'Close gaps and T-junctions up to this wide' },
    removeHandles: { describe: 'Cut through small handles, and cap them' },
    maxHandle: {
      value: values.length,
      describe: 'Remove the handles and tunnels of up to this girth',
      defaultDescription: '5% or 30 mean edges, whichever is less',
    },
    separate: {
      describe: 'Move vertices that share a place apart by a hair, so that no reader joins them',
      defaultDescription: 'when writing STL',
    },
  },
  examples: [
    ['repair scan.ply -o sound.ply', 'Do what is safe'],
    ['repair scan.stl --max-hole all -o solid.stl', 'Make a solid to print'],
    ['repair part.stl --snap 0.01% -o part.ply', 'Also close the cracks between patches'],
  ],
  tell: (report) => tellRepair(report as RepairReport),
  async run(options, input) {
    const { repairListing } = await import('@meshpipe/repair/internal');
    const { line, separate = line.outputFormat() === 'stl' } = options;
    return input.fromListing((job, listing, isWelded) => {
      const weld = !line.keepsVertices;
      return repairListing(job, listing, {
        ...options,
        separate,
        weld,
        isWelded: isWelded && weld,
      });
    });
  },
});
