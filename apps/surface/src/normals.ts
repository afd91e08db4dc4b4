import { defineCommand, values } from '@meshpipe/cli';

export const normals = defineCommand({
  name: 'normals',
  subject: 'Edit',
  product: 'mesh',
  describe: 'Find the normals of a surface, for shading',
  details:
    'They go on the vertices or, with --crease-angle, on the corners of the faces, and replace ' +
    'any that the mesh had.',
  options: {
    creaseAngle: {
      value: values.number,
      describe: 'Keep edges sharp where faces turn by more degrees',
    },
    weights: {
      value: values.oneOf('angle', 'area', 'uniform'),
      describe: 'What a face weighs at a vertex',
      defaultDescription: 'angle',
    },
  },
  examples: [
    ['normals scan.ply -o shaded.ply', 'Shade a scan smoothly'],
    ['normals part.stl --crease-angle 30 -o part.glb', 'Keep the edges of a machined part'],
  ],
  async run(options, input) {
    const { normals } = await import('@meshpipe/surface/stream');
    return input.through(normals(options));
  },
});
