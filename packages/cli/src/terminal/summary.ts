import type { Totals } from '@meshpipe/formats/internal';
import { PIPE } from '../line/step.js';
import { formatDuration, formatNumber } from './figures.js';

const REGULAR_CELLS = ['line', 'triangle', 'quad', 'polygon', 'wedge', 'pyramid'];

function countOf(count: number, one: string, many: string): string {
  return `${formatNumber(count)} ${count === 1 ? one : many}`;
}

function describeMesh({ vertexCount, cellCounts }: Totals): string {
  const cells = Object.entries(cellCounts).map(([type, count]) => {
    const name = REGULAR_CELLS.includes(type) ? type : `${type} cell`;
    return countOf(count, name, `${name}s`);
  });
  return [countOf(vertexCount, 'vertex', 'vertices'), ...cells].join(', ');
}

/** @param output Undefined when the mesh was kept from a terminal. */
export function summarize(output: string | undefined, totals?: Totals): string[] {
  const mesh = totals ? `: ${describeMesh(totals)}` : '';
  const rest = `${mesh} (${formatDuration(process.uptime())})`;
  if (output !== undefined) return [`wrote ${output === PIPE ? 'standard output' : output}${rest}`];
  return [
    `made a mesh${rest}`,
    'a terminal gets no mesh; add -o out.ply to keep it, or pipe it to another command',
  ];
}
