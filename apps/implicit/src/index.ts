import { defineCommand, values } from '@meshpipe/cli';

const signedLength: typeof values.length = {
  ...values.length,
  expected: 'a length such as 0.05, -0.05 or 1%',
  parse(given) {
    if (!/^-[\d.]/.test(given)) return values.length.parse(given);
    const length = values.length.parse(given.slice(1));
    return typeof length === 'string' ? `${-parseFloat(length)}%` : length && -length;
  },
};

const cell = {
  value: values.length,
  describe: 'Side of the cells of the grid',
  defaultDescription: '0.5%',
} as const;

const method = {
  value: values.oneOf('plain', 'extended'),
  describe: 'Marching cubes that bevel sharp edges, or keep them',
} as const;

const offset = defineCommand({
  name: 'offset',
  subject: 'Edit',
  product: 'mesh',
  describe: 'Grow or shrink a solid, or thicken a sheet',
  details: 'The result is a new surface, closed and manifold, without the attributes of the input.',
  options: {
    distance: {
      value: signedLength,
      describe: 'Outwards; negative for inwards',
      demandOption: true,
    },
    cell,
    shell: { describe: 'Grow the surface to both sides, so that it may be open' },
    method: { ...method, defaultDescription: 'plain' },
  },
  examples: [
    ['offset part.stl --distance 2 --cell 0.5 -o grown.stl', 'Add two units all round'],
    ['offset part.stl --distance -1% --method extended -o core.stl', 'Shrink, with sharp edges'],
    ['offset scan.ply --distance 0.5% --shell -o wall.stl', 'Thicken an open scan'],
  ],
  async run(options, input) {
    const { offset } = await import('@meshpipe/implicit/stream');
    return input.through(offset(options));
  },
});

const boolean = defineCommand({
  name: 'boolean',
  subject: 'Edit',
  product: 'mesh',
  describe: 'Unite, intersect or subtract two solids on a grid',
  details:
    'The result is a new surface, closed and manifold, without the attributes of the inputs.',
  inputs: ['a', 'b'],
  options: {
    operation: {
      positional: true,
      value: values.oneOf('union', 'intersect', 'subtract'),
      describe: 'What to keep: either solid, both, or a without b',
    },
    cell,
    method: { ...method, defaultDescription: 'extended' },
  },
  examples: [
    [
      'boolean subtract part.stl drill.stl --cell 0.2% -o drilled.stl',
      'Cut one solid from another',
    ],
    ['boolean union a.ply b.ply -o both.ply', 'Fuse two solids'],
  ],
  async run(options, a, b) {
    const { boolean } = await import('@meshpipe/implicit/stream');
    return a.through(boolean({ [Symbol.asyncIterator]: () => b.chunks().iterator() }, options));
  },
});

const solidify = defineCommand({
  name: 'solidify',
  subject: 'Edit',
  product: 'mesh',
  describe: 'Make a watertight solid from any soup of faces',
  details:
    'The result is a new surface, closed and manifold, without the attributes of the input. ' +
    'The methods octree and bsp keep sharp edges, and gather the whole mesh.',
  options: {
    cell,
    method: {
      value: values.oneOf('rays', 'parity', 'octree', 'bsp'),
      describe: 'How inside is told from outside',
      defaultDescription: 'rays',
    },
    gap: {
      value: values.length,
      describe: 'For octree: the widest hole to seal',
      defaultDescription: '8 cells',
    },
    close: { value: values.length, describe: 'Fill what a ball of this radius cannot enter' },
    open: { value: values.length, describe: 'Remove what a ball of this radius does not fit in' },
  },
  examples: [
    ['solidify soup.obj --cell 0.2% -o solid.stl', 'Make a model printable'],
    ['solidify scan.ply --close 1% -o solid.stl', 'Also fill narrow gaps and tunnels'],
    ['solidify part.stl --method octree --gap 2% -o solid.stl', 'Keep sharp edges'],
  ],
  async run(options, input) {
    const { solidify } = await import('@meshpipe/implicit/stream');
    return input.through(solidify(options));
  },
});

const isosurface = defineCommand({
  name: 'isosurface',
  subject: 'Read and write',
  product: 'mesh',
  describe: 'Contour a raw or VTK image volume',
  details:
    'The surface is closed and manifold: where it meets a side of the volume, it gets a lid.',
  inputs: [],
  options: {
    volume: {
      positional: true,
      value: values.text('FILE'),
      describe: 'A .vti, .vtk or raw file, or - for standard input',
    },
    level: { value: values.number, describe: 'The value on the surface', defaultDescription: '0' },
    inside: {
      value: values.oneOf('above', 'below'),
      describe: 'Which values are inside',
      defaultDescription: 'above',
    },
    array: {
      value: values.text('NAME'),
      describe: 'The array of a VTK file',
      defaultDescription: 'the first with one component',
    },
    size: { value: values.numbers('X', 'Y', 'Z'), describe: 'Samples of a raw file, x fastest' },
    type: {
      value: values.oneOf(
        'uint8',
        'int8',
        'uint16',
        'int16',
        'uint32',
        'int32',
        'float32',
        'float64',
      ),
      describe: 'Values of a raw file',
      defaultDescription: 'uint8',
    },
    byteOrder: {
      value: values.oneOf('little', 'big'),
      describe: 'Byte order of a raw file',
      defaultDescription: 'little',
    },
    spacing: {
      value: values.numbers('X', 'Y', 'Z'),
      describe: 'Distance between samples',
      defaultDescription: "the file's, or 1,1,1",
    },
    origin: {
      value: values.numbers('X', 'Y', 'Z'),
      describe: 'Place of the first sample',
      defaultDescription: "the file's, or 0,0,0",
    },
  },
  examples: [
    ['isosurface head.vti --level 500 -o skull.stl', 'Take the bone from a CT scan'],
    ['isosurface ct.raw --size 512,512,300 --type int16 --level 500 -o skull.stl', 'The same, raw'],
  ],
  async run({ volume, ...options }) {
    const { pipeline } = await import('node:stream');
    const { readVolume } = await import('@meshpipe/formats/stream');
    const { isosurface } = await import('@meshpipe/implicit/stream');
    const stage = isosurface(options);
    async function* chunks() {
      // A failure destroys the stage, and so reaches whoever reads it.
      const parts = readVolume(volume === '-' ? process.stdin : volume, options);
      yield* pipeline(parts, stage, () => undefined);
    }
    return chunks();
  },
});

export const commands = [offset, boolean, solidify, isosurface];
