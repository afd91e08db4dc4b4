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
      value: values.oneOf('sphere', 'torus', 'terrain', 'grid', 'square', 'cube', 'points'),
      describe: 'What to make',
    },
    cells: {
      value: values.count,
      describe: 'Triangles, tetrahedra or points, as nearly as the shape allows',
      defaultDescription: '10k',
    },
    seed: { value: values.count, describe: 'Changes terrain and points', defaultDescription: '1' },
    pattern: {
      value: values.oneOf('uniform', 'poisson', 'grid'),
      describe: 'How points lie: at random, at random but apart, or in rows',
      defaultDescription: 'uniform',
    },
    planar: { describe: 'Put points in the unit square instead of the unit cube' },
  },
  examples: [
    ['generate terrain --cells 1M -o terrain.ply', 'Make a million triangles of hills'],
    ['generate points --cells 5k --seed 7 -o cloud.ply', 'Make a cloud of points'],
    ['generate points --pattern poisson --planar -o sites.xyz', 'Spread points over a square'],
    ['generate cube --cells 6k -o cube.vtu', 'Cut a cube into tetrahedra'],
  ],
  async run(options) {
    const { generate } = await import('@meshpipe/shapes/stream');
    return generate(options);
  },
});

export const commands = [generate];
