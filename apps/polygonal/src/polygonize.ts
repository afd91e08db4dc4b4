import { defineCommand, values } from '@meshpipe/cli';
import type { PolygonizeReport } from '@meshpipe/polygonal';

const KIB = 1024;

function figuresOf(report: PolygonizeReport, stats = false): object {
  const { triangles, polygons } = report;
  if (!stats) return { triangles, polygons };
  return { ...report, peakMemory: KIB * process.resourceUsage().maxRSS };
}

export const polygonize = defineCommand({
  name: 'polygonize',
  subject: 'Mesh a plane',
  product: 'mesh',
  describe: 'Join triangles into simple polygons, by Polylla',
  details:
    'Points, outlines and other faces are triangulated first. No vertex is added or lost, and ' +
    'no polygon crosses a line or a border between labels.',
  options: {
    repair: {
      value: values.oneOf('middle', 'area'),
      describe: "Which edge cuts a region at a barrier's tip",
      defaultDescription: 'middle',
    },
    ignore: { value: values.names, describe: 'Attributes whose borders and seams may go' },
    convexHull: { describe: 'Mesh the convex hull of an outline, not only what it encloses' },
    splitCrossings: { describe: 'Add a vertex where segments cross, instead of refusing them' },
    map: {
      value: values.text('FILE'),
      describe: 'Write the index of the polygon of each input triangle to this file, one a line',
    },
    classes: { describe: 'Write the classified edges and the barrier tips instead of polygons' },
    compact: { describe: 'Walk a PEMB of each chunk, which gives the same polygons more slowly' },
    stats: { describe: 'Add counts of regions and tips, the time of each phase, and memory' },
  },
  examples: [
    ['polygonize lake.ele -o lake.vtu', 'Make polygons of a triangulation'],
    ['polygonize points.xyz --stats -o cells.ale', 'Mesh points for a virtual element solver'],
    ['polygonize lake.ele --map map.txt -o lake.off', 'Also tell where each triangle went'],
  ],
  async run({ map, stats, onReport, ...options }, input) {
    const { polygonize } = await import('@meshpipe/polygonal/stream');
    const { openMapFile } = await import('@meshpipe/cli/internal');
    return input.through(
      polygonize({
        ...options,
        onMap: await openMapFile(map, options),
        onReport: (report) => onReport(figuresOf(report, stats)),
      }),
    );
  },
});
