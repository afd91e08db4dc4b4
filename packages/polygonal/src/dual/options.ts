import { MeshpipeError } from '@meshpipe/core';

export interface DualOptions {
  /**
   * The faces round a vertex of a border give no closed cell. `close` closes it through that vertex
   * and the midpoints of its border edges, so the outline stays. `drop` leaves it out.
   * Default: `close`.
   */
  readonly border?: 'close' | 'drop';
}

export type DualSettings = Required<DualOptions>;

export function resolveDualSettings({ border = 'close' }: DualOptions): DualSettings {
  if (border !== 'close' && border !== 'drop') {
    throw new MeshpipeError('usage', `--border must be close or drop, not "${String(border)}"`);
  }
  return { border };
}
