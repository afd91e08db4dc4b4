import { defineCommand, values } from '@meshpipe/cli';
import { MeshpipeError } from '@meshpipe/core';

export const pack = defineCommand({
  name: 'pack',
  subject: 'Read and write',
  product: 'file',
  formats: ['mpk'],
  describe: 'Write a compact structure of faces that is queried in place',
  details:
    'Every command reads the file, and query and slice read only the pages that they need. ' +
    'Faces are numbered anew, and take their attributes along; in a PEMB, so are vertices. ' +
    'A PEMB holds polygons, lines and points too, but is built in memory.',
  options: {
    structure: {
      value: values.oneOf('squad', 'sot', 'pemb'),
      describe: 'SQuad takes 2 references a triangle, SOT 3, and PEMB 6 bits an edge',
      defaultDescription: 'squad',
    },
    sort: { describe: 'Number the vertices anew, so that near ones share a page' },
    keepOrder: { describe: 'Keep the numbers that would change, for 8 more bytes each' },
  },
  examples: [
    ['pack scan.ply -o scan.mpk', 'Pack a mesh'],
    ['pack scan.ply --sort -o scan.mpk', 'Lay it out for the fewest page reads'],
    ['polygonize lake.ele + pack --structure pemb -o lake.mpk', 'Pack polygons in the least space'],
  ],
  async run({ structure, ...options }, input) {
    if (structure === 'pemb') {
      if (options.sort) {
        throw new MeshpipeError('usage', 'a PEMB has an order of its own; leave out --sort');
      }
      const { packPemb } = await import('@meshpipe/compact-codecs/stream');
      return input.through<Uint8Array>(packPemb(options));
    }
    const { pack } = await import('@meshpipe/corner-table/stream');
    return input.through<Uint8Array>(pack({ ...options, structure }));
  },
});
