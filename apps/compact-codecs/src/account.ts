import type { CompressReport, CompressStats } from '@meshpipe/compact-codecs';

type Row = readonly [label: string, bits: number];

const BOUND_LABELS: Readonly<Record<string, string | undefined>> = {
  tutte: "Tutte's bound",
  entropy: 'entropy of the operations',
  conditionalEntropy: 'the same, each given the last 3',
  valenceEntropy: 'entropy of the valences',
};

const counted = (count: number, one: string, many: string): string =>
  `${count.toLocaleString('en-US')} ${count === 1 ? one : many}`;

function tableOf(stats: CompressStats, { bitsPerVertex, bitsPerCell }: CompressReport): string[] {
  const { connectivity, positions, attributes, order, borders, container, bounds } = stats;
  const rows: Row[] = [
    ['connectivity', connectivity],
    ...Object.entries(bounds).map(([name, bits]): Row => [`  ${BOUND_LABELS[name] ?? name}`, bits]),
    ['positions', positions],
    ...Object.entries(attributes).map(([name, bits]): Row => [`attribute ${name}`, bits]),
    ['order', order],
    ['chunk borders', borders],
    ['container and metadata', container],
    ['total', bitsPerVertex],
  ];
  const width = Math.max(...rows.map(([label]) => label.length));
  const line = (label: string, ...columns: string[]): string =>
    label.padEnd(width) + columns.map((column) => column.padStart(10)).join('');
  const perCell = (bits: number): string =>
    bitsPerCell > 0 ? ((bits * bitsPerCell) / bitsPerVertex).toFixed(3) : '-';
  return [
    line('bits', 'a vertex', 'a cell'),
    ...rows.map(([label, bits]) => line(label, bits.toFixed(3), perCell(bits))),
  ];
}

export function describeCompression(report: CompressReport): string[] {
  const { bytes, bitsPerVertex, step, collapsedFaces, invertedTetrahedra, stats } = report;
  const size = `${counted(bytes, 'byte', 'bytes')}, ${bitsPerVertex.toFixed(2)} bits a vertex`;
  const lines = [step === undefined ? size : `${size}, on a grid of step ${+step.toPrecision(4)}`];
  if (collapsedFaces > 0) {
    lines.push(`kept ${counted(collapsedFaces, 'face', 'faces')} that rounding collapsed`);
  }
  if (invertedTetrahedra > 0) {
    const tetrahedra = counted(invertedTetrahedra, 'tetrahedron', 'tetrahedra');
    lines.push(`kept ${tetrahedra} that rounding flattened or inverted`);
  }
  return stats ? [...lines, ...tableOf(stats, report)] : lines;
}
