import { defineCommand, values } from '@meshpipe/cli';
import { countOf, formatNumber } from '@meshpipe/cli/internal';
import type { ComponentReport } from '@meshpipe/topology';

function withCount<T extends { keep?: number | 'largest' }>({ keep, ...options }: T) {
  return { ...options, keep: keep === 'largest' ? 1 : keep };
}

function tellParts({ components, kept, droppedCells, largest }: ComponentReport): string[] {
  const found = countOf(components, 'component');
  if (components === 0) return [found];
  const sizes = `${largest.map(formatNumber).join('; ')}${components > largest.length ? '; …' : ''}`;
  const dropped = `kept ${formatNumber(kept)}, and dropped ${countOf(droppedCells, 'cell')}`;
  return [`${found} (cells: ${sizes})`, ...(kept < components ? [dropped] : [])];
}

export const components = defineCommand({
  name: 'components',
  subject: 'Repair',
  product: 'mesh',
  describe: 'Label connected parts, drop small ones, or split them into files',
  details:
    'Cells get the label component, from 0 for the part with the most cells. With --by edge, ' +
    'faces and solids that only touch at a vertex are apart, and wires form webs of their own.',
  options: {
    by: {
      value: values.oneOf('vertex', 'edge'),
      describe: 'What joins two cells',
      defaultDescription: 'vertex',
    },
    keep: {
      value: values.either(values.count, values.oneOf('largest')),
      describe: 'Keep only this many, the largest first',
    },
    minCells: { value: values.count, describe: 'Drop parts with fewer cells' },
    minSize: { value: values.length, describe: 'Drop parts whose box has a shorter diagonal' },
    split: { describe: 'Write a file for each part: -o a.ply gives a-0.ply, a-1.ply and so on' },
  },
  examples: [
    ['components scan.ply --keep largest -o body.ply', 'Drop all but the main part'],
    ['components scan.ply --min-size 1% -o clean.ply', 'Drop the specks'],
    ['components plate.stl --split -o part.stl', 'Write each part to a file'],
    ['components scan.ply + render --color-by component -o parts.png', 'Show the parts'],
  ],
  tell: (report) => tellParts(report as ComponentReport),
  async run(options, input) {
    const { components } = await import('@meshpipe/topology/stream');
    return input.through(components(withCount(options)));
  },
  async split(options, input) {
    const { splitComponents } = await import('@meshpipe/topology/stream');
    return splitComponents(input.chunks(), withCount(options));
  },
});
