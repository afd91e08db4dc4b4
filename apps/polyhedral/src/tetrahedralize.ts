import { defineCommand, values } from '@meshpipe/cli';

export const tetrahedralize = defineCommand({
  name: 'tetrahedralize',
  subject: 'Mesh a volume',
  product: 'mesh',
  describe: 'Make the Delaunay tetrahedra of points, or refine a box',
  details:
    'The tetrahedra fill the convex hull of the points, which keep their attributes. Repeated ' +
    'points are merged. With a bound or --box they fill a box instead, and vertices are added ' +
    'until the bounds hold. With --box there need be no input.',
  options: {
    radiusEdge: {
      value: values.number,
      describe: 'Largest circumradius over shortest edge, from 1.1; 2 is usual',
    },
    maxVolume: { value: values.number, describe: 'Largest volume of a tetrahedron' },
    box: {
      value: values.numbers('X0', 'Y0', 'Z0', 'X1', 'Y1', 'Z1'),
      describe: 'The box to fill: its least corner, then its greatest',
      defaultDescription: 'with a bound, that of the points',
    },
    stats: { describe: 'Add the volumes and angles of the tetrahedra to the figures' },
  },
  examples: [
    ['tetrahedralize points.xyz -o solid.vtu', 'Fill the hull of a cloud of any size'],
    ['tetrahedralize wells.csv --radius-edge 2 --stats -o site.msh', 'Grade a box round points'],
    [
      'tetrahedralize --box 0,0,0,1,1,1 --radius-edge 2 --max-volume 1e-5 -o cube.vtu',
      'Mesh a cube',
    ],
  ],
  needsNoInput: ({ box }) => box !== undefined,
  async run(options, input) {
    const { tetrahedralize } = await import('@meshpipe/polyhedral/stream');
    return input.through(tetrahedralize(options));
  },
});
