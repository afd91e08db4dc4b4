import { parseLength, type Length } from '@meshpipe/core/internal';
import type { HandleOptions } from '../handles/options.js';
import { resolveHoleSettings, type HoleOptions } from '../holes/options.js';

export interface RepairOptions extends Pick<HoleOptions, 'maxHole'>, HandleOptions {
  /** Whether vertices at one place are joined first. Default: true. */
  readonly weld?: boolean;
  /** Closes gaps and T-junctions up to this wide. */
  readonly snap?: Length;
  /** Whether small handles are cut through and capped. Default: if `maxHandle` is given. */
  readonly removeHandles?: boolean;
  /**
   * Whether vertices that end up at one place are moved apart, by a few steps of Float32. In STL
   * they would be one vertex again.
   */
  readonly separate?: boolean;
}

export function checkRepairOptions({ maxHole, snap, maxHandle }: RepairOptions): void {
  resolveHoleSettings({ maxHole });
  if (snap !== undefined) parseLength(snap, '--snap');
  if (maxHandle !== undefined) parseLength(maxHandle, '--max-handle');
}

export const removesHandles = ({ removeHandles, maxHandle }: RepairOptions): boolean =>
  removeHandles ?? maxHandle !== undefined;
