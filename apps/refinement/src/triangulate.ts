import { defineCommand } from '@meshpipe/cli';

export const triangulate = defineCommand({
  name: 'triangulate',
  subject: 'Mesh a plane',
  product: 'mesh',
  describe: 'Make the Delaunay triangles of points or an outline',
  details:
    'Points are triangulated by x and y, and keep their z and their attributes. Of points with ' +
    'the same x and y, the lowest stays. Lines and polygons become edges, and are held in ' +
    'memory whole.',
  options: {
    convexHull: { describe: 'Mesh the convex hull of an outline, not only what it encloses' },
    splitCrossings: { describe: 'Add a vertex where segments cross, instead of refusing them' },
    stats: { describe: 'Add the angles and shapes of the triangles to the figures' },
  },
  examples: [
    ['triangulate survey.laz -o terrain.ply', 'Make a terrain of a cloud of any size'],
    ['triangulate lake.poly -o lake.ele', 'Mesh an outline, with its holes and regions'],
    ['triangulate points.xyz --stats -o mesh.vtu', 'Also tell how well shaped the triangles are'],
  ],
  async run(options, input) {
    const { triangulate } = await import('@meshpipe/refinement/stream');
    return input.through(triangulate(options));
  },
});
