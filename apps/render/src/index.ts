import { defineCommand, values } from '@meshpipe/cli';

const NAMED_VIEWS = values.oneOf('front', 'back', 'left', 'right', 'top', 'bottom', 'iso');
const AXES = values.oneOf('x', 'y', 'z', '-x', '-y', '-z');

const render = defineCommand({
  name: 'render',
  subject: 'Inspect',
  product: 'file',
  formats: ['png', 'svg'],
  describe: 'Draw a shaded PNG, or an SVG of a planar mesh',
  details: 'It needs no GPU, and takes a mesh of any size.',
  options: {
    size: {
      value: values.text('PIXELS'),
      describe: 'The longer side, or both as in 800x600',
      defaultDescription: '1200',
    },
    wireframe: { describe: 'Draw the edges over the faces' },
    colorBy: {
      value: values.text('NAME'),
      describe: 'An attribute, or x, y or z, to show with a legend',
      defaultDescription: "the mesh's own colours",
    },
    view: {
      value: values.either(NAMED_VIEWS, values.numbers('X', 'Y', 'Z')),
      describe: 'Where the viewer stands, as a direction from the mesh or a name',
      defaultDescription: 'above a flat mesh, else a three-quarter view',
    },
    up: {
      value: AXES,
      describe: 'The axis that points up',
      defaultDescription: 'z for volumes, maps and low meshes, else y',
    },
    clip: { describe: 'Leave out the cells in front of a plane, to show those inside' },
    clipNormal: {
      value: values.either(AXES, values.numbers('X', 'Y', 'Z')),
      describe: 'Clip, and leave out the side that this points to',
      defaultDescription: 'the axis nearest to the viewer',
    },
    clipAt: {
      value: values.text('PLACE'),
      describe: 'Clip at this coordinate, or this share of the way through',
      defaultDescription: '50%',
    },
  },
  examples: [
    ['render scan.ply -o scan.png', 'Draw a mesh'],
    ['render small.ply --wireframe --view front -o edges.png', 'Show its triangles'],
    ['render terrain.ply --color-by z --view top -o map.png', 'Map the height of a terrain'],
    ['render part.msh --clip --wireframe -o inside.png', 'Show the cells inside a volume'],
    ['render lake.vtu --wireframe -o lake.svg', 'Draw a planar mesh to zoom into'],
  ],
  async run({ format, ...options }, input) {
    const { render } = await import('@meshpipe/render/stream');
    return input.through<Uint8Array>(render({ ...options, format: format as 'png' | 'svg' }));
  },
});

export const commands = [render];
