import { defineCommand, values } from '@meshpipe/cli';

export const smooth = defineCommand({
  name: 'smooth',
  subject: 'Edit',
  product: 'mesh',
  describe: 'Take the noise off a surface',
  details:
    'taubin does not shrink the surface, and bilaplacian hardly does. uniform also evens out the ' +
    'faces, and cotangent keeps their shapes; both shrink. Borders, marked lines and points, and ' +
    'non-manifold parts stay in place.',
  options: {
    iterations: { value: values.count, describe: 'How often to smooth', defaultDescription: '10' },
    method: {
      value: values.oneOf('taubin', 'uniform', 'cotangent', 'bilaplacian'),
      describe: 'The flow',
      defaultDescription: 'taubin',
    },
    featureAngle: {
      value: values.number,
      describe: 'Hold the edges where faces turn by more degrees',
    },
    step: {
      value: values.number,
      describe: 'The share of its Laplacian that a vertex moves by',
      defaultDescription: '0.5; 0.25 for bilaplacian',
    },
    timeStep: {
      value: values.number,
      describe: 'With cotangent: the time of one iteration of mean curvature flow',
    },
  },
  examples: [
    ['smooth scan.ply --iterations 10 -o clean.ply', 'Take the noise off a scan'],
    ['smooth part.stl --feature-angle 40 -o clean.stl', 'Keep sharp edges'],
  ],
  async run(options, input) {
    const { smooth } = await import('@meshpipe/surface/stream');
    return input.through(smooth(options));
  },
});
