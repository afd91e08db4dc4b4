import { defineCommand, values } from '@meshpipe/cli';

const generate = defineCommand({
  name: 'generate',
  subject: 'Read and write',
  product: 'mesh',
  describe: 'Make a test mesh of any size',
  inputs: [],
  options: {
    shape: {
      positional: true,
      value: values.oneOf('sphere', 'torus', 'terrain', 'grid', 'points'),
      describe: 'What to make',
    },
    cells: {
      value: values.count,
      describe: 'Triangles, to within about 1%, or the points of a cloud',
      defaultDescription: '10k',
    },
    seed: { value: values.count, describe: 'Changes terrain and points', defaultDescription: '1' },
  },
  examples: [
    ['generate terrain --cells 1M -o terrain.ply', 'Make a million triangles of hills'],
    ['generate points --cells 5k --seed 7 -o cloud.ply', 'Make a cloud of points'],
  ],
  async run(options) {
    const { generate } = await import('@meshpipe/shapes/stream');
    return generate(options);
  },
});

export const commands = [generate];
