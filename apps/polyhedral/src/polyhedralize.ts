import { defineCommand, values } from '@meshpipe/cli';
import type { PolyhedralizeReport } from '@meshpipe/polyhedral';

const KIB = 1024;

function figuresOf(report: PolyhedralizeReport, stats = false): object {
  const { tetrahedra, polyhedra } = report;
  if (!stats) return { tetrahedra, polyhedra };
  return { ...report, peakMemory: KIB * process.resourceUsage().maxRSS };
}

export const polyhedralize = defineCommand({
  name: 'polyhedralize',
  subject: 'Mesh a volume',
  product: 'mesh',
  describe: 'Join tetrahedra into simple polyhedra',
  details:
    'Each tetrahedron joins the one across its largest face. Points are tetrahedralized first, ' +
    'and cells of other types stay. No vertex is added or lost, and no polyhedron crosses a ' +
    'marked face or a border between labels.',
  options: {
    criterion: {
      value: values.oneOf('area', 'inradius', 'squared-lengths'),
      describe: 'What makes a face the largest',
      defaultDescription: 'area',
    },
    repair: {
      value: values.oneOf('full', 'middle', 'drop', 'none'),
      describe: 'Cut until cells are simple, cut once at each tip, drop barriers, or keep them',
      defaultDescription: 'full',
    },
    ignore: { value: values.names, describe: 'Attributes whose borders and seams may go' },
    map: {
      value: values.text('FILE'),
      describe: 'Write the index of the polyhedron of each tetrahedron to this file, one a line',
    },
    markShapes: { describe: 'Give each polyhedron the attributes convex and starShaped' },
    classes: { describe: 'Write the classified faces and the barrier tips instead of polyhedra' },
    stats: { describe: 'Add counts of faces, barriers, shapes and the Voronoi dual, and times' },
  },
  examples: [
    ['polyhedralize part.ele -o part.vtu', 'Make polyhedra of a tetrahedral mesh'],
    ['polyhedralize points.xyz --stats -o cells.vtu', 'Mesh points, and compare with Voronoi'],
    ['polyhedralize part.msh --map map.txt -o part.vtu', 'Also tell where each tetrahedron went'],
  ],
  async run({ map, onReport, ...options }, input) {
    const { polyhedralize } = await import('@meshpipe/polyhedral/stream');
    const { openMapFile } = await import('@meshpipe/cli/internal');
    return input.through(
      polyhedralize({
        ...options,
        onMap: await openMapFile(map, options),
        onReport: (report) => onReport(figuresOf(report, options.stats)),
      }),
    );
  },
});
