import { defineCommand } from '@meshpipe/cli';

export const boundary = defineCommand({
  name: 'boundary',
  subject: 'Prepare for a solver',
  product: 'mesh',
  describe: 'Take the skin of a volume, or the border of a surface',
  details:
    'The faces that only one solid has, looking outwards. A surface gives its border lines, and ' +
    'lines give their ends. A face that the input marks keeps its label, and parentLabel is ' +
    'that of the cell behind it.',
  options: {
    interfaces: { describe: 'Add the faces between cells with different labels' },
    maps: { describe: "Add the input's numbers as parentVertex, parentCell and parentFace" },
    shells: {
      describe: 'Number the closed surfaces as shell: outer from 1 up, cavities from -1 down',
    },
  },
  examples: [
    ['boundary part.msh -o skin.stl', 'Print a simulation mesh'],
    ['boundary part.msh --interfaces --maps -o faces.vtu', 'Keep the faces between materials too'],
    ['boundary scan.ply -o holes.obj', 'Outline the holes of a scan'],
  ],
  async run(options, input) {
    const { boundary } = await import('@meshpipe/incidence/stream');
    return input.through(boundary(options));
  },
});
