import type { Usage } from './programs.js';

/** One line of the table. */
export interface Result {
  readonly ours: string;
  readonly beside: string;
  /** Absent when the peer is not installed. */
  readonly ratio?: number;
  readonly target: string;
  /** Absent when it could not be judged. */
  readonly isMet?: boolean;
}

export function formatUsage({ seconds, mib }: Usage): string {
  return `${seconds.toPrecision(3)} s, ${Math.round(mib)} MiB`;
}

function verdictOf({ isMet }: Result): string {
  if (isMet === undefined) return 'not judged';
  return isMet ? 'met' : 'MISSED';
}

export function tableLine(cells: readonly string[]): string {
  return `| ${cells.join(' | ')} |`;
}

export const HEADINGS = ['Row', 'Job', 'meshpipe', 'Beside', 'Ratio', 'Target', 'Verdict'];

export function cellsOf(result: Result): string[] {
  const { ours, beside, ratio, target } = result;
  return [ours, beside, ratio?.toFixed(2) ?? '', target, verdictOf(result)];
}
