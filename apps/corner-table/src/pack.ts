import { defineCommand, values } from '@meshpipe/cli';

export const pack = defineCommand({
  name: 'pack',
  subject: 'Read and write',
  product: 'file',
  formats: ['mpk'],
  describe: 'Write a compact table of triangles that is queried in place',
  details:
    'Every command reads the file, and query and slice read only the pages that they need. ' +
    'Vertices keep their numbers. Faces are numbered anew, and take their attributes along.',
  options: {
    structure: {
      value: values.oneOf('squad', 'sot'),
      describe: 'SQuad takes about 2 references a triangle, and SOT 3',
      defaultDescription: 'squad',
    },
    sort: { describe: 'Number the vertices anew, so that near ones share a page' },
    keepOrder: { describe: 'Keep the numbers of the faces too, for 8 more bytes each' },
  },
  examples: [
    ['pack scan.ply -o scan.mpk', 'Pack a mesh'],
    ['pack scan.ply --sort -o scan.mpk', 'Lay it out for the fewest page reads'],
  ],
  async run(options, input) {
    const { pack } = await import('@meshpipe/corner-table/stream');
    return input.through<Uint8Array>(pack(options));
  },
});
