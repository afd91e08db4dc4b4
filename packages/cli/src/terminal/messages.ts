import { fstatSync, writeSync } from 'node:fs';
import { isatty } from 'node:tty';
import type { Progress } from '@meshpipe/stream';
import { printable } from './figures.js';
import { ProgressMeter } from './progress.js';

const STANDARD_ERROR = 2;
const ERASE_LINE = '\r\x1b[K';
const REDRAW_MILLISECONDS = 200;

/** Everything that goes to standard error. */
export class Messages {
  /** Starts each line, so that the stages of a pipe can be told apart. */
  speaker: string;
  isQuiet = false;
  /** While set, the bar is left to an earlier process of the pipe. */
  isYielding = false;
  /** Asked late, because node:tty loads all of node:net. */
  private isTerminal: boolean | undefined;
  private readonly meter = new ProgressMeter();
  private readonly warned = new Set<string>();
  private redrawing: NodeJS.Timeout | undefined;

  constructor(speaker: string) {
    this.speaker = speaker;
  }

  progress(command: string, progress: Progress): void {
    if (this.isQuiet || this.isTerminal === false) return;
    this.meter.update(command, progress, process.uptime());
    this.redrawing ??= setInterval(() => this.drawBar(), REDRAW_MILLISECONDS).unref();
  }

  /** Erases the bar, until the next progress. */
  clearBar(): void {
    if (!this.redrawing) return;
    clearInterval(this.redrawing);
    this.redrawing = undefined;
    if (this.isTerminal) this.write('');
  }

  note(message: string): void {
    if (!this.isQuiet) this.say(message);
  }

  /** Says each warning once. */
  warn(message: string): void {
    if (!this.warned.has(message)) this.note(`warning: ${message}`);
    this.warned.add(message);
  }

  /** One line, even when quiet. */
  say(message: string): void {
    this.write(`${this.speaker}: ${printable(message)}\n`);
  }

  /** Writes at once, since the process may be about to end, over any process's bar. */
  write(text: string): void {
    try {
      writeSync(STANDARD_ERROR, this.canDraw() ? ERASE_LINE + text : text);
    } catch {
      // There is nowhere left to tell of it, and the work itself may still succeed.
    }
  }

  private canDraw(): boolean {
    return (this.isTerminal ??=
      fstatSync(STANDARD_ERROR).isCharacterDevice() &&
      isatty(STANDARD_ERROR) &&
      process.env.TERM !== 'dumb');
  }

  private drawBar(): void {
    if (!this.canDraw()) return;
    const line = this.meter.line(process.stderr.columns || 80);
    if (line && !this.isYielding) this.write(line);
  }
}
