const BAR_WIDTH = 24;
const CLEAR_LINE = '\r\x1b[K';

function clock(milliseconds: number): string {
  const seconds = Math.round(milliseconds / 1000);
  return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`;
}

/** A bar on the last line of a terminal. In a log or a pipe it writes nothing. */
export class Progress {
  private readonly started = Date.now();
  private readonly timer?: NodeJS.Timeout;
  private done = 0;
  private failed = 0;

  constructor(private readonly total: number) {
    if (process.stderr.isTTY && process.env.TERM !== 'dumb' && total > 0) {
      this.timer = setInterval(() => this.draw(), 1000).unref();
      this.draw();
    }
  }

  /** Takes the bar away while `print` writes above it. */
  above<T>(print: () => T): T {
    this.write(CLEAR_LINE);
    const result = print();
    this.draw();
    return result;
  }

  advance(succeeded: boolean): void {
    this.done++;
    this.failed += succeeded ? 0 : 1;
    this.draw();
  }

  finish(): void {
    clearInterval(this.timer);
    this.write(CLEAR_LINE);
  }

  private draw(): void {
    const { done, failed, total } = this;
    const elapsed = Date.now() - this.started;
    const bar = '█'.repeat(Math.round((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, '░');
    const parts = [
      `${bar} ${done}/${total}`,
      failed && `${failed} failed`,
      clock(elapsed),
      done && `about ${clock((elapsed * (total - done)) / done)} left`
    ];
    // A line that wraps could not be cleared.
    this.write(
      CLEAR_LINE +
        parts
          .filter(Boolean)
          .join('  ')
          .slice(0, (process.stderr.columns || 80) - 1)
    );
  }

  private write(text: string): void {
    if (this.timer) {
      process.stderr.write(text);
    }
  }
}
