import { defineCommand } from '@meshpipe/cli';

const convert = defineCommand({
  name: 'convert',
  subject: 'Read and write',
  product: 'mesh',
  describe: 'Write a mesh in another format',
  details: 'Vertices and cells keep their order. With --chunk-size, a stream is cut again.',
  options: {},
  examples: [
    ['convert scan.stl -o scan.ply', 'Weld an STL and write it as binary PLY'],
    ['convert scan.ply.gz --to off --precision float32', 'Print a gzipped PLY as OFF'],
    ['convert scan.obj -o scan.mpipe', 'Chunk a mesh once, for many later commands'],
  ],
  run: async ({ chunkSize }, input) => (chunkSize === undefined ? input : input.recut()),
});

export const commands = [convert];
