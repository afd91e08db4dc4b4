import type { Progress } from '@meshpipe/stream';
import { formatDuration, formatRounded } from './figures.js';

const BAR_CELLS = { least: 8, most: 20 };
/** Kept free for the figures, so that the bar's length does not follow theirs. */
const FIGURE_COLUMNS = 44;
/** A rate measured over less time than this says little. */
const LEAST_RATE_SECONDS = 0.3;
/** A phase that was silent this long has given way to those that speak. */
const STALE_SECONDS = 1;

interface Phase {
  readonly label: string;
  readonly first: { readonly time: number; readonly done: number };
  progress: Progress;
  time: number;
}

function amountOf(value: number, unit: Progress['unit']): string {
  return unit === 'bytes' ? `${formatRounded(value)}B` : `${formatRounded(value)} ${unit}`;
}

function describe({ label, first, progress, time }: Phase, columns: number): string {
  const { done, total, unit } = progress;
  const rate = time - first.time >= LEAST_RATE_SECONDS && (done - first.done) / (time - first.time);
  const share = total ? Math.min(1, done / total) : undefined;
  const figures = [share === undefined ? amountOf(done, unit) : `${Math.floor(100 * share)}%`];
  if (rate) figures.push(`${amountOf(rate, unit)}/s`);
  if (rate && total && done < total) figures.push(`${formatDuration((total - done) / rate)} left`);

  const parts = [label, ...figures];
  const cells = Math.min(BAR_CELLS.most, columns - label.length - FIGURE_COLUMNS);
  if (share !== undefined && cells >= BAR_CELLS.least) {
    parts.splice(1, 0, `[${'#'.repeat(share * cells).padEnd(cells, '-')}]`);
  }
  // A line that wrapped could not be erased.
  return parts.join('  ').slice(0, columns - 1);
}

/** Follows the phases of all stages, which overlap, and words the one most worth watching. */
export class ProgressMeter {
  /** In the order of their start. */
  private readonly phases = new Map<string, Phase>();

  /** @param time In seconds. */
  update(command: string, progress: Progress, time: number): void {
    const label = `${command}: ${progress.phase}`;
    const known = this.phases.get(label);
    if (known && known.progress.done <= progress.done && known.progress.total === progress.total) {
      known.progress = progress;
      known.time = time;
    } else {
      this.phases.delete(label);
      this.phases.set(label, { label, first: { time, done: progress.done }, progress, time });
    }
  }

  /** The newest live phase that knows its end, or else the newest live one. */
  line(columns: number): string | undefined {
    const phases = [...this.phases.values()];
    const latest = Math.max(...phases.map(({ time }) => time));
    const live = phases.filter(({ time }) => time > latest - STALE_SECONDS);
    const shown =
      live.findLast(({ progress }) => progress.done < (progress.total ?? 0)) ??
      live.findLast(({ time }) => time === latest);
    return shown && describe(shown, columns);
  }
}
