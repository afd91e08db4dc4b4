import { defineCommand, values } from '@meshpipe/cli';

export const dual = defineCommand({
  name: 'dual',
  subject: 'Make dual cells',
  product: 'mesh',
  describe: 'Swap the vertices and faces of a surface',
  details:
    'Each face becomes a vertex at its centre, and each vertex a polygon, so triangles turn ' +
    'into mostly hexagons. Vertex and cell attributes trade places. The surface need not be ' +
    'planar.',
  options: {
    border: {
      value: values.oneOf('close', 'drop'),
      describe: "Close a border vertex's cell through the midpoints of its edges, or drop it",
      defaultDescription: 'close',
    },
    stats: { describe: 'Add the edges per polygon, and counts of border and pinched vertices' },
  },
  examples: [
    ['dual triangles.ply -o hexagons.obj', 'Turn triangles into hexagons'],
    ['dual lake.vtu --border drop --stats -o inner.vtu', 'Keep only whole cells, and count them'],
  ],
  async run({ stats, onReport, ...options }, input) {
    const { dual } = await import('@meshpipe/polygonal/stream');
    return input.through(
      dual({
        ...options,
        onReport: (report) => onReport(stats ? report : { polygons: report.polygons }),
      }),
    );
  },
});
