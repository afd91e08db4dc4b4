import { defineCommand, values } from '@meshpipe/cli';

export const entities = defineCommand({
  name: 'entities',
  subject: 'Prepare for a solver',
  product: 'file',
  formats: ['json', 'txt'],
  describe: 'Number edges and faces, and list what touches what',
  details:
    'A relation such as 3-1 lists, for each entity of dimension 3, those of dimension 1 that it ' +
    'touches. The file also has the positions, and the entity that each marked cell lies on. ' +
    'Numbers count from 0.',
  options: {
    relations: {
      value: values.names,
      describe: 'Any of 0-0 to 3-3, facet-neighbors and edge-neighbors',
      defaultDescription: 'each to its vertices, cells to each, facets to cells',
    },
    ordering: {
      value: values.oneOf('native', 'ufc'),
      describe: "Keep each cell's corners, or sort them as FEniCS does, which may invert it",
      defaultDescription: 'native',
    },
  },
  examples: [
    ['entities part.msh -o tables.json', 'Number the edges and faces of a volume'],
    ['entities part.msh --relations 3-1,facet-neighbors -o tables.txt', 'Choose the tables'],
  ],
  async run({ format, ...options }, input) {
    const { entities } = await import('@meshpipe/incidence/stream');
    return input.through<Uint8Array>(entities({ ...options, format: format as 'json' | 'txt' }));
  },
});
