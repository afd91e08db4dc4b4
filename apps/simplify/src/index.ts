import { defineCommand, values } from '@meshpipe/cli';

const simplify = defineCommand({
  name: 'simplify',
  subject: 'Simplify',
  product: 'mesh',
  describe: 'Reduce a surface to fewer triangles',
  details:
    'Give --ratio or --cells, or --error, or a count and an error to stop at whichever comes first.',
  options: {
    ratio: { value: values.share, describe: 'Share of the triangles to keep' },
    cells: { value: values.count, describe: 'Number of triangles to keep' },
    error: { value: values.length, describe: 'Largest error allowed, as --metric measures it' },
    method: {
      value: values.oneOf('collapse', 'stream', 'cluster', 'cluster-collapse', 'normal'),
      describe: 'How to simplify',
      defaultDescription: 'collapse',
    },
    operator: {
      value: values.oneOf('edge', 'halfedge', 'vertex', 'pair'),
      describe: 'What one step removes',
      defaultDescription: 'edge',
    },
    metric: {
      value: values.oneOf('quadric', 'accumulated', 'hausdorff'),
      describe: 'How the error is measured',
      defaultDescription: 'quadric',
    },
    rank: {
      value: values.oneOf('error', 'roundness', 'normal'),
      describe: 'What decides the order of the steps',
      defaultDescription: 'error',
    },
    representative: {
      value: values.oneOf('quadric', 'mean', 'center'),
      describe: "Where a cluster's vertex goes",
      defaultDescription: 'quadric',
    },
    pairDistance: {
      value: values.length,
      describe: 'How near unjoined vertices must be for --operator pair',
    },
    attributeWeight: {
      value: values.number,
      describe: 'Weight of colours, normals and UVs against the shape',
      defaultDescription: '1',
    },
    ignore: { value: values.names, describe: 'Attributes whose borders and seams may go' },
    lockBorders: {
      describe: 'Keep every border vertex, so that neighbouring tiles still fit',
      defaultDescription: 'on for --method normal, with non-manifold edges',
    },
    seed: { value: values.count, describe: 'Seed of --method stream', defaultDescription: '1' },
  },
  examples: [
    ['simplify scan.ply --ratio 0.02 -o small.ply', 'Keep 2% of the triangles'],
    ['simplify scan.ply --error 0.1% -o small.ply', 'Stop at an error of 0.1% of the diagonal'],
    ['simplify soup.stl --method cluster --cells 50k -o small.ply', 'Reduce any triangle soup'],
    [
      'simplify fins.obj --method normal --ratio 0.4 --no-lock-borders -o small.obj',
      'Also thin out the lines where sheets meet',
    ],
  ],
  async run(options, input) {
    const { simplify } = await import('@meshpipe/simplify/stream');
    return input.through(simplify(options));
  },
});

export const commands = [simplify];
