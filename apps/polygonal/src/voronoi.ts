import { defineCommand, values } from '@meshpipe/cli';
import type { VoronoiReport as PlanarReport } from '@meshpipe/polygonal';
import type { VoronoiReport } from './voronoi-stage.js';

const BOX = {
  ...values.either(
    values.numbers('xmin', 'ymin', 'xmax', 'ymax'),
    values.numbers('xmin', 'ymin', 'zmin', 'xmax', 'ymax', 'zmax'),
  ),
  placeholder: 'MIN,MAX',
};

function figuresOf(report: VoronoiReport, stats = false): object {
  if ('polyhedra' in report) {
    return stats ? report : { polyhedra: report.polyhedra, mergedPoints: report.mergedPoints };
  }
  const { vertices, verticesPerPolygon, edgesPerPolygon, ...brief } = report;
  return stats ? { vertices, ...brief, verticesPerPolygon, edgesPerPolygon } : brief;
}

export const voronoi = defineCommand({
  name: 'voronoi',
  subject: 'Make dual cells',
  product: 'mesh',
  describe: 'Make the Voronoi cells of points in a plane or in space, or of a planar mesh',
  details:
    'The cells fill the domain of a triangulation or an outline, or the convex hull of points. ' +
    'None crosses a line or a border between labels, and each has the attributes of its site. ' +
    'Points whose z varies get polyhedra that fill their bounding box.',
  options: {
    box: {
      value: BOX,
      describe: 'Clip the cells of points to xmin,ymin,xmax,ymax, or to six numbers in space',
    },
    planar: { describe: 'Take the sites by x and y although their z differs' },
    convexHull: { describe: 'Mesh the convex hull of an outline, not only what it encloses' },
    splitCrossings: { describe: 'Add a vertex where segments cross, instead of refusing them' },
    controlVolumes: {
      describe: 'Write the triangles with box areas and dual edge lengths instead of cells',
    },
    check: { describe: 'Exit with 3 unless the triangles are fit for finite volumes' },
    stats: { describe: 'Add counts of vertices, edges and faces to the figures' },
  },
  examples: [
    ['voronoi gauges.csv --box 0,0,50,30 -o cells.geojson', 'Give each point its part of a box'],
    ['voronoi grains.xyz --box 0,0,0,1,1,1 -o grains.vtu', 'Fill a cube with polyhedra'],
    ['voronoi lake.ele --stats -o cells.vtu', 'Make cells to compare with those of polygonize'],
    ['voronoi lake.ele --control-volumes --check -o boxes.vtu', 'Prepare a finite-volume solver'],
  ],
  async run({ stats, onReport, ...options }, input) {
    const { anyVoronoi } = await import('./voronoi-stage.js');
    return input.through(
      anyVoronoi({ ...options, onReport: (report) => onReport(figuresOf(report, stats)) }),
    );
  },
  failedCheck({ passed, nonDelaunayEdges, obtuseEdges }: PlanarReport, { check }) {
    if (!check || passed) return undefined;
    return (
      `edges that are not Delaunay: ${nonDelaunayEdges}, segments that face an obtuse angle: ` +
      `${obtuseEdges}; refine --non-obtuse mends both`
    );
  },
});
