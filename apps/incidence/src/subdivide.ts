import { defineCommand, values } from '@meshpipe/cli';

export const subdivide = defineCommand({
  name: 'subdivide',
  subject: 'Prepare for a solver',
  product: 'mesh',
  describe: 'Halve every edge of lines, triangles and tetrahedra',
  details:
    'Each level splits a line in 2, a triangle in 4 and a tetrahedron in 8. The shape stays, ' +
    'children keep their labels, and marked edges and faces are split with their cells.',
  options: {
    levels: { value: values.count, describe: 'How often to halve', defaultDescription: '1' },
  },
  examples: [
    ['subdivide part.msh -o fine.msh', 'Make 8 tetrahedra of each'],
    ['subdivide lake.vtu --levels 3 -o fine.vtu', 'Make 64 triangles of each'],
  ],
  async run(options, input) {
    const { subdivide } = await import('@meshpipe/incidence/stream');
    return input.through(subdivide(options));
  },
});
