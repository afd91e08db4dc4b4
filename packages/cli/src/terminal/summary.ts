import type { WriteReport } from '@meshpipe/formats/internal';
import { PIPE } from '../line/step.js';
import { countOf, formatDuration } from './figures.js';

const REGULAR_CELLS = ['line', 'triangle', 'quad', 'polygon', 'wedge', 'pyramid'];

function describeMesh({ vertices, cells }: WriteReport): string {
  const counts = Object.entries(cells).map(([type, count]) => {
    const name = REGULAR_CELLS.includes(type) ? type : `${type} cell`;
    return countOf(count, name);
  });
  return [countOf(vertices, 'vertex', 'vertices'), ...counts].join(', ');
}

/** @param output Undefined when the mesh was kept from a terminal. */
export function summarize(output: string | undefined, written?: WriteReport): string[] {
  const mesh = written ? `: ${describeMesh(written)}` : '';
  const rest = `${mesh} (${formatDuration(process.uptime())})`;
  if (output !== undefined) return [`wrote ${output === PIPE ? 'standard output' : output}${rest}`];
  return [
    `made a mesh${rest}`,
    'a terminal gets no mesh; add -o out.ply to keep it, or pipe it to another command',
  ];
}
