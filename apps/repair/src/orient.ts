import { defineCommand } from '@meshpipe/cli';
import type { OrientReport } from '@meshpipe/topology';
import { tellOrientation } from './account.js';

export const orient = defineCommand({
  name: 'orient',
  subject: 'Repair',
  product: 'mesh',
  describe: 'Wind the faces one way, with solids facing out',
  details:
    'A cavity faces inward, and an open sheet follows most of its faces. Normals follow, and ' +
    'the order is kept. Only faces that share an edge are compared, so weld a soup first.',
  options: {},
  examples: [
    ['orient part.stl -o oriented.stl', 'Turn the faces that look the wrong way'],
    ['weld soup.obj + orient -o oriented.obj', 'Join loose faces, and then orient them'],
  ],
  tell: (report) => tellOrientation(report as OrientReport),
  async run(options, input) {
    const { orient } = await import('@meshpipe/topology/stream');
    return input.through(orient(options));
  },
});
