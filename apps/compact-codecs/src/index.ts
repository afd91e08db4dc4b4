import type { CompressReport } from '@meshpipe/compact-codecs';
import { defineCommand, values } from '@meshpipe/cli';
import { describeCompression } from './account.js';

const compress = defineCommand({
  name: 'compress',
  subject: 'Read and write',
  product: 'mesh',
  pipeFormat: 'mpz',
  describe: 'Write a small .mpz file, which every command reads',
  details:
    'By default it keeps every bit, but not the order of the vertices and the cells. ' +
    'An output of another format gets the mesh as it would come back.',
  options: {
    bits: {
      value: values.count,
      describe: 'Round positions to 2^N points along the longest side of the box',
    },
    attributeBits: {
      value: values.count,
      describe: 'Round float attributes to 2^N steps over their range; labels stay',
    },
    lossless: { describe: 'Keep every bit, as it does by default' },
    keepOrder: { describe: 'Keep the order too, for 20 to 35 more bits a vertex' },
    codec: {
      value: { ...values.text('NAME'), choices: ['cut-border', 'edgebreaker', 'grow-fold'] },
      describe: 'For connectivity; a variant in docs/codecs.md, or',
      defaultDescription: 'cut-border',
    },
    stats: { describe: 'Show the bits of each part, beside the bounds of connectivity' },
  },
  examples: [
    ['compress scan.ply --bits 14 -o scan.mpz', 'Make a scan small enough to ship'],
    ['compress results.vtu --keep-order -o results.mpz', 'Archive a simulation, and lose nothing'],
    ['compress scan.ply --bits 10 + render -o rounded.png', 'See what rounding does'],
  ],
  async run(options, input) {
    const { resolveCompression } = await import('@meshpipe/compact-codecs/internal/stream');
    return input.compressed({ ...resolveCompression(options), onReport: options.onReport });
  },
  tell: (report) => describeCompression(report as CompressReport),
});

export const commands = [compress];
