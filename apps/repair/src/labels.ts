import { defineCommand, values } from '@meshpipe/cli';
import type { LabelsReport, RepairLabelsReport } from '@meshpipe/repair';
import { countOfVertices, tellLabelRepair } from './account.js';

const MOST_ROWS = 40;

const attribute = {
  value: values.text('NAME'),
  describe: 'The cell attribute with the labels',
  defaultDescription: 'label, material, or the only candidate',
};

function singularAt(count: number, first: readonly number[] = []): string {
  const place = first.map((coordinate) => Number(coordinate.toPrecision(7))).join(', ');
  return `labels are singular at ${countOfVertices(count)}, first at (${place})`;
}

export const labels = defineCommand({
  name: 'labels',
  subject: 'Inspect',
  product: 'report',
  describe: 'Find where the boundaries of labelled regions pinch',
  details:
    'For triangles or tetrahedra, it gives the cells, the size and the singular vertices of ' +
    'each label. With -o it writes the mesh with the vertex attribute singular: 1 at those, ' +
    'and 2 where the mesh itself is not a manifold.',
  options: {
    attribute,
    check: { describe: 'Exit with 3 unless the boundary of every label is a manifold' },
  },
  examples: [
    ['labels head.msh --check', 'Test the materials of a volume mesh'],
    ['labels map.vtu -o marked.vtu', 'Mark the singular vertices'],
  ],
  async run(options, input) {
    const { labels } = await import('@meshpipe/repair/stream');
    return labels(input.chunks(), options);
  },
  async mark(options, input) {
    const { markSingular } = await import('@meshpipe/repair/stream');
    return input.through(markSingular(options));
  },
  abridge(report) {
    const { labels } = report as LabelsReport;
    if (labels.length <= MOST_ROWS) return report;
    return { ...report, labels: labels.slice(0, MOST_ROWS), moreLabels: labels.length - MOST_ROWS };
  },
  failedCheck(report, { check }) {
    const { singularVertices, firstSingularVertex, nonManifoldVertices } = report as LabelsReport;
    if (!check || singularVertices + nonManifoldVertices === 0) return undefined;
    if (singularVertices > 0) return singularAt(singularVertices, firstSingularVertex);
    return `the mesh itself is not a manifold at ${countOfVertices(nonManifoldVertices)}`;
  },
});

export const repairLabels = defineCommand({
  name: 'repair-labels',
  subject: 'Repair',
  product: 'mesh',
  describe: 'Make the boundary of every labelled region a manifold',
  details:
    'Where a label of triangles or tetrahedra touches itself at a vertex or an edge, cells are ' +
    'relabelled or, in a Delaunay mesh, a point is added. Simulated annealing mends the rest. ' +
    'If anything is left, the best result is written and the exit code is 3.',
  options: {
    attribute,
    method: {
      value: values.oneOf('rep1', 'rep2', 'rep3'),
      describe: 'Relabel first (fast), add points first (least change), or only anneal',
      defaultDescription: 'rep1',
    },
    criterion: {
      value: values.oneOf('volume', 'longest-edge'),
      describe: 'What makes a piece the largest, which erosion keeps',
      defaultDescription: 'volume',
    },
    operation: {
      value: values.oneOf('least', 'curvature', 'erode', 'dilate'),
      describe: 'Whether relabelling erodes or dilates: by least change, by curvature, or fixed',
      defaultDescription: 'least',
    },
    insert: { negated: true, describe: 'Add no points, and keep the order' },
    distance: { negated: true, describe: 'Do not measure how far the boundaries moved' },
    seed: { value: values.count, describe: 'For annealing', defaultDescription: '1' },
  },
  examples: [
    ['repair-labels head.msh -o sound.msh', 'Mend the materials of a volume mesh'],
    ['repair-labels map.vtu --method rep2 -o sound.vtu', 'Change as little area as possible'],
  ],
  tell: (report) => tellLabelRepair(report as RepairLabelsReport),
  async run(options, input) {
    const { repairLabels } = await import('@meshpipe/repair/stream');
    return input.through(repairLabels(options));
  },
  failedCheck(figures) {
    const report = figures as RepairLabelsReport;
    const { singularVerticesLeft, firstSingularVertexLeft, fillingCells, fillingLabel } = report;
    const advice = 'try another --seed or --method';
    if (singularVerticesLeft > 0) {
      return `${singularAt(singularVerticesLeft, firstSingularVertexLeft)}; ${advice}`;
    }
    if (fillingCells === 0) return undefined;
    return `filling cells are left: ${fillingCells}, with the label ${fillingLabel}; ${advice}`;
  },
});
