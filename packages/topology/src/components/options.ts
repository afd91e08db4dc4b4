import { MeshpipeError, parseLength, type Length } from '@meshpipe/core/internal';

/** `edge`: faces and solids join across edges only, and the other cells form webs of their own. */
export type Connection = 'vertex' | 'edge';

export interface ComponentOptions {
  /** What joins two cells. Default: `vertex`. */
  readonly by?: Connection;
  /** Keep this many, the largest by their cells, of those that pass the limits below. */
  readonly keep?: number;
  /** Drop those with fewer cells. */
  readonly minCells?: number;
  /** Drop those whose box has a shorter diagonal. */
  readonly minSize?: Length;
}

export interface ComponentReport {
  readonly components: number;
  readonly kept: number;
  readonly droppedCells: number;
  /** The cells of the ten largest. */
  readonly largest: readonly number[];
}

export function checkComponentOptions({ by, keep, minCells, minSize }: ComponentOptions): void {
  const refuse = (fault: string): MeshpipeError => new MeshpipeError('usage', fault);
  if (by !== undefined && by !== 'vertex' && by !== 'edge') {
    throw refuse(`--by must be vertex or edge, not "${String(by)}"`);
  }
  if (keep !== undefined && !(Number.isInteger(keep) && keep >= 1)) {
    throw refuse(`--keep must be a whole number from 1, not ${keep}`);
  }
  if (minCells !== undefined && !(Number.isInteger(minCells) && minCells >= 0)) {
    throw refuse(`--min-cells must be a whole number, not ${minCells}`);
  }
  if (minSize !== undefined) parseLength(minSize, '--min-size');
}
