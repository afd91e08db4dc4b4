import { parseLength, type Length } from '@meshpipe/core/internal';
import { resolveHoleSettings, type HoleOptions } from '../holes/options.js';

export interface RepairOptions extends Pick<HoleOptions, 'maxHole'> {
  /** Whether vertices at one place are joined first. Default: true. */
  readonly weld?: boolean;
  /** Closes gaps and T-junctions up to this wide. */
  readonly snap?: Length;
  /** Whether small handles are cut through and capped. */
  readonly removeHandles?: boolean;
  /**
   * Whether vertices that end up at one place are moved apart, by a few steps of Float32. In STL
   * they would be one vertex again.
   */
  readonly separate?: boolean;
}

export function checkRepairOptions({ maxHole, snap }: RepairOptions): void {
  resolveHoleSettings({ maxHole });
  if (snap !== undefined) parseLength(snap, '--snap');
}
