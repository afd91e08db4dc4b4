import { addFields } from '@meshpipe/core/internal';
import type { Job } from '@meshpipe/stream/internal';

/** Adds up the figures of a sweep's pieces. */
export class Totals<Key extends string> {
  figures: Record<Key, number>;

  constructor(zeros: Record<Key, number>) {
    this.figures = zeros;
  }

  readonly add = (figures: Readonly<Record<Key, number>>): void => {
    this.figures = addFields(this.figures, figures);
  };
}

/** Warns of some vertices, if there are any. `fate` follows both "1 vertex" and "2 vertices". */
export function warnOfVertices(job: Job, count: number, kind: string, fate: string): void {
  if (count === 0) return;
  job.warn(`${count.toLocaleString('en')} ${kind}${count === 1 ? 'vertex' : 'vertices'} ${fate}`);
}
