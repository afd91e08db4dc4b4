import { defineCommand, values } from '@meshpipe/cli';
import type { TopologyReport } from '@meshpipe/topology';
import { CHECKS, whyNot } from './checks.js';

export const topology = defineCommand({
  name: 'topology',
  subject: 'Inspect',
  product: 'report',
  describe: 'Report parts, holes, genus and Betti numbers, and find faults',
  details:
    'It takes any mix of points, wires, faces and solids. A printable mesh is manifold, closed ' +
    'and wound outwards, with no wire and no repeated or collapsed face. Nothing here looks for ' +
    'faces that cut through each other. With -o, vertices and cells get the label fault.',
  options: {
    check: {
      value: values.oneOf(...CHECKS),
      describe: 'Exit with 3, and say where, unless the mesh is so',
    },
    list: {
      value: values.count,
      describe: 'How many faults of each kind to list',
      defaultDescription: '3',
    },
    rank: { describe: 'Check the Betti numbers by matrix rank, with the whole mesh in memory' },
  },
  examples: [
    ['topology scan.ply', 'Say what a mesh is'],
    ['topology scan.stl --check printable', 'Stop a script if it cannot be printed'],
    ['topology scan.ply + render --color-by fault -o faults.png', 'Show the faults'],
  ],
  async run(options, input) {
    const { topology } = await import('@meshpipe/topology/stream');
    return topology(input.chunks(), options);
  },
  async mark(options, input) {
    const { markFaults } = await import('@meshpipe/topology/stream');
    return input.through(markFaults(options));
  },
  failedCheck: (report, { check }) => check && whyNot(check, report as TopologyReport),
});
