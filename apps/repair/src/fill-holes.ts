import { defineCommand, values } from '@meshpipe/cli';
import type { HoleReport } from '@meshpipe/repair';
import { tellHoles } from './account.js';

export const maxHoleOption = {
  value: values.either(values.count, values.oneOf('all')),
  describe: 'Fill holes of up to this many edges. "all" closes the outer rim of a sheet too',
  defaultDescription: '100',
};

export const fillHoles = defineCommand({
  name: 'fill-holes',
  subject: 'Repair',
  product: 'mesh',
  describe: 'Close the holes of a surface',
  details:
    'A patch continues the surface in winding, density and slope, and takes its attributes from ' +
    'the rim. The faces round a hole must agree in winding; repair sees to that as well.',
  options: {
    maxHole: maxHoleOption,
    plain: { describe: 'Span each hole between its own vertices, with as few faces as will do' },
  },
  examples: [
    ['fill-holes scan.ply -o filled.ply', 'Fill the small holes'],
    ['fill-holes scan.ply --max-hole all -o closed.stl', 'Close every border'],
  ],
  tell: (report) => tellHoles(report as HoleReport),
  async run({ plain, ...options }, input) {
    const { fillHoles } = await import('@meshpipe/repair/stream');
    return input.through(fillHoles({ ...options, refine: !plain }));
  },
});
