import { defineCommand, values } from '@meshpipe/cli';

const info = defineCommand({
  name: 'info',
  subject: 'Inspect',
  product: 'report',
  describe: 'Report counts, bounds, area, volume and attributes',
  details: 'The area is that of face cells, and the volume that of solid cells.',
  options: {},
  examples: [
    ['info scan.ply', 'Describe a file'],
    ['info scan.ply --json', 'The same, for a script'],
  ],
  async run(options, input) {
    const { info, infoOfListing } = await import('@meshpipe/measure/internal');
    return input.examine({
      listing: async (job, listing, packed) => ({
        ...(await infoOfListing(job, listing)),
        ...packed?.figures,
      }),
      chunks: async (chunks, packed) => ({ ...(await info(chunks, options)), ...packed?.figures }),
    });
  },
});

const distance = defineCommand({
  name: 'distance',
  subject: 'Inspect',
  product: 'report',
  describe: 'Measure the Hausdorff and RMS distance between two meshes',
  details:
    'It measures both ways, from every vertex and from points spread by area. ' +
    'Relative figures are over the diagonal of the box around a.',
  inputs: ['a', 'b'],
  options: {
    samples: {
      value: values.count,
      describe: 'Points to spread over each mesh',
      defaultDescription: '200k',
    },
    seed: { value: values.count, describe: 'Chooses the points', defaultDescription: '1' },
  },
  examples: [
    ['distance scan.ply small.ply', 'Compare two files'],
    ['distance scan.ply small.ply --samples 2M --json', 'Sample more densely'],
  ],
  async run(options, a, b) {
    const { distance } = await import('@meshpipe/measure/stream');
    return distance(a.chunks(), b.chunks(), options);
  },
});

export const commands = [info, distance];
