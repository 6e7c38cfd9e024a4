import { stripVTControlCharacters } from 'node:util';
import { say } from './terminal.js';

const BAR_WIDTH = 24;
const CLEAR_LINE = '\r\x1b[K';

function clock(milliseconds: number): string {
  const seconds = Math.round(milliseconds / 1000);
  return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`;
}

/** The last line of a terminal, drawn again each second. In a log or a pipe it writes nothing. */
abstract class StatusLine {
  protected readonly started = Date.now();
  private readonly timer?: NodeJS.Timeout;

  constructor(isShown = true) {
    if (process.stderr.isTTY && process.env.TERM !== 'dumb' && isShown) {
      this.timer = setInterval(() => this.draw(), 1000).unref();
    }
  }

  /** Takes the line away while `print` writes above it. */
  above<T>(print: () => T): T {
    this.draw('');
    const result = print();
    this.draw();
    return result;
  }

  finish(): void {
    clearInterval(this.timer);
    this.draw('');
  }

  protected abstract text(): string;

  protected draw(text = this.text()): void {
    if (this.timer) {
      // A line that wraps could not be cleared.
      process.stderr.write(CLEAR_LINE + text.slice(0, (process.stderr.columns || 80) - 1));
    }
  }
}

/** How far a batch is. */
export class Progress extends StatusLine {
  private done = 0;
  private failed = 0;

  constructor(private readonly total: number) {
    super(total > 0);
    this.draw();
  }

  advance(succeeded: boolean): void {
    this.done++;
    this.failed += succeeded ? 0 : 1;
    this.draw();
  }

  protected text(): string {
    const { done, failed, total } = this;
    const elapsed = Date.now() - this.started;
    const bar = '█'.repeat(Math.round((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, '░');
    const parts = [
      `${bar} ${done}/${total}`,
      failed && `${failed} failed`,
      clock(elapsed),
      done && `about ${clock((elapsed * (total - done)) / done)} left`
    ];
    return parts.filter(Boolean).join('  ');
  }
}

/** The cell that one run has reached, below what the cells print. */
export class CellStatus extends StatusLine {
  private place = '';
  /** The end of what was printed, which has no line break yet. */
  private unfinished = '';

  reach(cell: number, cells: number): void {
    this.place = `Cell ${cell} of ${cells}`;
    this.draw();
  }

  print(text: string): void {
    // A progress bar starts its line again with a carriage return.
    const lines = (this.unfinished + stripVTControlCharacters(text)).split(/\r\n?|\n/);
    this.unfinished = lines.pop()!;
    this.above(() => lines.forEach(say));
  }

  override finish(): void {
    this.print(this.unfinished && '\n');
    super.finish();
  }

  protected text(): string {
    return this.place && `${this.place}  ${clock(Date.now() - this.started)}`;
  }
}
