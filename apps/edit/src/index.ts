import { defineCommand, values } from '@meshpipe/cli';

const TRIPLE = values.numbers('X', 'Y', 'Z');
const MATRIX = values.numbers(...Array<string>(16).fill('M'));

const transform = defineCommand({
  name: 'transform',
  subject: 'Edit',
  product: 'mesh',
  describe: 'Move, scale, rotate or mirror a mesh',
  details: 'The steps apply in the order of the list below, whatever their order on the line.',
  options: {
    center: { describe: 'Move the centre of the bounding box to the origin' },
    scale: {
      value: values.either(values.number, TRIPLE),
      describe: 'One factor, or one for each axis; a negative one mirrors',
    },
    rotate: { value: TRIPLE, describe: 'Degrees counter-clockwise about x, then y, then z' },
    matrix: {
      value: { ...MATRIX, placeholder: 'M,...', expected: '16 numbers with commas between them' },
      describe: 'A 4 x 4 matrix for column vectors, row by row, ending in 0,0,0,1',
    },
    translate: { value: TRIPLE, describe: 'How far to move' },
  },
  examples: [
    ['transform part.stl --scale 0.001 -o part.ply', 'Turn millimetres into metres'],
    ['transform scan.ply --center --rotate -90,0,0 -o upright.ply', 'Centre it, and turn z into y'],
  ],
  async run(options, input) {
    const { transform } = await import('@meshpipe/edit/stream');
    return input.through(transform(options));
  },
});

const crop = defineCommand({
  name: 'crop',
  subject: 'Edit',
  product: 'mesh',
  describe: 'Keep the cells that lie in a box',
  details: 'A cell is kept or dropped whole.',
  options: {
    box: {
      value: values.numbers('X0', 'Y0', 'Z0', 'X1', 'Y1', 'Z1'),
      describe: 'The least corner, then the greatest; inf and -inf leave a side open',
      demandOption: true,
    },
    rule: {
      value: values.oneOf('center', 'all', 'any'),
      describe: 'Which of its corners put a cell in the box',
      defaultDescription: 'center, their mean',
    },
    invert: { describe: 'Keep what would have been dropped' },
  },
  examples: [
    ['crop scan.ply --box -1,-1,0,1,1,2 -o part.ply', 'Cut out a part'],
    ['crop scan.ply --box -inf,-inf,0,inf,inf,inf -o top.ply', 'Drop all below z = 0'],
  ],
  async run({ box: [x0, y0, z0, x1, y1, z1], ...options }, input) {
    const { crop } = await import('@meshpipe/edit/stream');
    const box = { min: [x0, y0, z0], max: [x1, y1, z1] } as const;
    return (options.invert ? input : input.near(box)).through(crop({ ...options, box }));
  },
});

const merge = defineCommand({
  name: 'merge',
  subject: 'Edit',
  product: 'mesh',
  describe: 'Put several meshes into one',
  details: 'It keeps the attributes of all, and welds nothing. An input named - is the pipe.',
  inputs: ['inputs..'],
  options: {},
  examples: [
    ['merge left.ply right.obj -o both.ply', 'Join two files'],
    ['merge left.ply right.obj + weld -o both.ply', 'Also weld the border between them'],
  ],
  async run(options, ...inputs) {
    const { merge } = await import('@meshpipe/edit/stream');
    const openers = inputs.map((input) => () => input.chunks());
    return merge(openers, options);
  },
});

export const commands = [transform, crop, merge];
