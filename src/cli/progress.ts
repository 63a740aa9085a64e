import type { WriteStream } from 'node:tty';
import type { Progress } from '../pipeline/report.js';
import { bar, grouped } from './summary.js';

const BAR_WIDTH = 24;
const REDRAW_MILLISECONDS = 100;
const ERASE_LINE = '\r\x1b[K';

/** One line on a terminal. It is redrawn by the clock, so the time runs on through a phase that reports nothing. */
export class ProgressBar {
  private progress: Progress = { phase: 'start', cells: 0, fraction: 0 };
  private readonly timer = setInterval(() => this.draw(), REDRAW_MILLISECONDS);

  constructor(private readonly terminal: WriteStream) {}

  show(progress: Progress): void {
    this.progress = progress;
  }

  clear(): void {
    clearInterval(this.timer);
    this.terminal.write(ERASE_LINE);
  }

  private draw(): void {
    const { phase, cells, fraction } = this.progress;
    const percent = `${Math.floor(100 * fraction)}%`.padStart(4);
    const filled = bar(fraction, BAR_WIDTH).padEnd(BAR_WIDTH);
    const line = `[${filled}] ${percent}  ${process.uptime().toFixed(1)} s  ${grouped(cells)} cells  ${phase}`;
    this.terminal.write(ERASE_LINE + line.slice(0, (this.terminal.columns || 80) - 1));
  }
}
