import { defineCommand } from '@meshpipe/cli';

export const tetrahedralize = defineCommand({
  name: 'tetrahedralize',
  subject: 'Mesh a volume',
  product: 'mesh',
  describe: 'Make the Delaunay tetrahedra of points, or refine a box',
  options: {},
  examples: [['tetrahedralize points.xyz -o solid.vtu', 'Fill the hull of a cloud of any size']],
  async run(options, input) {
    const { tetrahedralize } = await import('@meshpipe/polyhedral/stream');
    return input.through(tetrahedralize(options));
  },
});
