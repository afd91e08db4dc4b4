import { defineCommand, values } from '@meshpipe/cli';

export const subdivide = defineCommand({
  name: 'subdivide',
  subject: 'Prepare for a solver',
  product: 'mesh',
  describe: 'Split every cell, into a smooth surface or quads if asked',
  details:
    'midpoint splits a line in 2, a triangle in 4 and a tetrahedron in 8, and the shape stays. ' +
    'The other schemes are for surfaces: loop and catmull-clark round them off, quad makes a ' +
    'quad at each corner, and edge-quad one round each edge. Children keep their labels, and ' +
    'marked edges and faces are split with their cells.',
  options: {
    scheme: {
      value: values.oneOf('midpoint', 'loop', 'catmull-clark', 'quad', 'edge-quad'),
      describe: 'How to split',
      defaultDescription: 'midpoint',
    },
    levels: { value: values.count, describe: 'How often to split', defaultDescription: '1' },
    featureAngle: {
      value: values.number,
      describe: 'Keep edges sharp where faces turn by more degrees',
    },
  },
  examples: [
    ['subdivide part.msh -o fine.msh', 'Make 8 tetrahedra of each'],
    ['subdivide lake.vtu --levels 3 -o fine.vtu', 'Make 64 triangles of each'],
    ['subdivide cage.obj --scheme catmull-clark --levels 2 -o round.obj', 'Round off a cage'],
  ],
  async run(options, input) {
    const { subdivide } = await import('@meshpipe/surface/stream');
    return input.through(subdivide(options));
  },
});
