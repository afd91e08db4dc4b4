import { defineCommand, values } from '@meshpipe/cli';

export const curvature = defineCommand({
  name: 'curvature',
  subject: 'Inspect',
  product: 'mesh',
  describe: 'Add the curvature of a surface to its vertices',
  details:
    'It adds meanCurvature, gaussianCurvature, maxCurvature, minCurvature, maxDirection and ' +
    'minDirection. Convex is positive.',
  options: {
    rings: {
      value: values.count,
      describe: 'Average over this many rings of faces, to hide noise',
      defaultDescription: '1',
    },
    areas: {
      value: values.oneOf('mixed', 'barycentric', 'voronoi'),
      describe: 'How a triangle is shared among its corners',
      defaultDescription: 'mixed',
    },
    tensor: { describe: 'Add curvatureTensor too' },
  },
  examples: [
    ['curvature part.ply -o curvature.vtu', 'Look at the curvature in ParaView'],
    ['curvature scan.ply --rings 3 -o curvature.ply', 'Measure a noisy scan'],
  ],
  async run(options, input) {
    const { curvature } = await import('@meshpipe/surface/stream');
    return input.through(curvature(options));
  },
});
