import { defineCommand, values } from '@meshpipe/cli';
import type { RemeshReport } from '@meshpipe/surface/stream';

export const remesh = defineCommand({
  name: 'remesh',
  subject: 'Edit',
  product: 'mesh',
  describe: 'Cover a surface with even triangles of a chosen edge length',
  details:
    'Vertices stay on the input. Borders, label borders and UV seams are kept, and with ' +
    '--feature-angle sharp edges too.',
  options: {
    length: {
      value: values.length,
      describe: 'Edge length to aim at; with --adaptive, the longest',
      defaultDescription: 'the mean edge length',
    },
    featureAngle: {
      value: values.number,
      describe: 'Keep the edges that bend by more degrees than this',
    },
    iterations: {
      value: values.count,
      describe: 'Passes of splitting, collapsing, flipping and relaxing',
      defaultDescription: '5',
    },
    adaptive: { describe: 'Shorten the edges where the surface bends' },
    error: {
      value: values.length,
      describe: 'With --adaptive: the gap to aim at between a triangle and the surface',
      defaultDescription: 'length / 50',
    },
    minLength: {
      value: values.length,
      describe: 'With --adaptive: the shortest length to aim at',
      defaultDescription: 'length / 8',
    },
  },
  examples: [
    ['remesh scan.ply --length 0.2% -o even.ply', 'Make edges of 0.2% of the diagonal'],
    ['remesh part.stl --length 1.5 --feature-angle 40 -o part.ply', 'Keep the sharp edges'],
    ['remesh scan.ply --length 2% --adaptive -o graded.ply', 'Follow the curvature'],
  ],
  tell({ cellsBefore, cellsAfter, length }: RemeshReport) {
    const [before, after] = [cellsBefore, cellsAfter].map((count) => count.toLocaleString('en'));
    return [`${before} triangles became ${after}, for edges of ${Number(length.toPrecision(4))}`];
  },
  async run(options, input) {
    const { remesh } = await import('@meshpipe/surface/stream');
    return input.through(remesh(options));
  },
});
