import { defineCommand, values } from '@meshpipe/cli';

const labelledAreas = {
  placeholder: 'LABEL=AREA,...',
  expected: 'labels with areas, such as 1=0.01,2=0.5',
  parse(given: string): Record<number, number> | undefined {
    const pairs = given.split(',').map((pair) => pair.split('=').map(values.number.parse));
    const isWhole = pairs.every((pair) => pair.length === 2 && !pair.includes(undefined));
    return isWhole ? (Object.fromEntries(pairs) as Record<number, number>) : undefined;
  },
};

export const refine = defineCommand({
  name: 'refine',
  subject: 'Mesh a plane',
  product: 'mesh',
  describe: 'Add vertices until no triangle is thin or large',
  details:
    'It takes an outline, points or a triangulation, by x and y. Lines, the boundary and the ' +
    'borders between labels are kept. Triangles that a sharp corner leaves thin are counted, ' +
    'and are no error.',
  options: {
    minAngle: {
      value: values.number,
      describe: 'Smallest angle allowed, in degrees up to 30',
      defaultDescription: '28',
    },
    maxArea: { value: values.number, describe: 'Largest area of a triangle' },
    regionAreas: { value: labelledAreas, describe: 'Largest area of a triangle with each label' },
    nonObtuse: { describe: 'Leave no obtuse angle facing a segment, for finite volumes' },
    selector: {
      value: values.oneOf('terminal-edge', 'lepp-1998', 'circumcenter'),
      describe: 'Where a new vertex goes',
      defaultDescription: 'terminal-edge',
    },
    driver: {
      value: values.oneOf('iterative', 'recursive', 'one-scan'),
      describe: 'In what order bad triangles go',
      defaultDescription: 'iterative',
    },
    depth: {
      value: values.count,
      describe: 'Generations of new bad triangles to remove',
      defaultDescription: 'all, or 1 for one-scan',
    },
    scanOrder: {
      value: values.oneOf('triangle', 'edge'),
      describe: 'By whose size one-scan sorts the small edges',
      defaultDescription: 'triangle',
    },
    presplit: { describe: 'Make one-scan remove triangles with two small angles first' },
    shells: { negated: true, describe: 'Split segments in the middle, even at sharp corners' },
    minEdge: { value: values.length, describe: 'Split no edge into shorter ones than this' },
    maxAdded: { value: values.count, describe: 'Stop after adding this many vertices' },
    convexHull: { describe: 'Mesh the convex hull of an outline, not only what it encloses' },
    splitCrossings: { describe: 'Add a vertex where segments cross, instead of refusing them' },
    markPoor: { describe: 'Mark the triangles that are left poor, in the attribute "poor"' },
    stats: { describe: 'Add the angles and shapes of each stage to the figures' },
  },
  examples: [
    ['refine lake.poly --min-angle 28 --max-area 0.001 -o lake.vtu', 'Mesh an outline'],
    ['refine chip.poly --region-areas 1=0.01,2=0.5 -o chip.msh', 'Give each material its own size'],
    ['refine chip.poly --non-obtuse --stats -o chip.vtu', 'Mesh for a finite-volume solver'],
  ],
  async run(options, input) {
    const { refine } = await import('@meshpipe/refinement/stream');
    return input.through(refine(options));
  },
});
