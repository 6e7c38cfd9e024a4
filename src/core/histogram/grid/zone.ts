import { DAY } from '../../day.js';
import { getOrInsert } from '../../grouping.js';
import { GridError, quote } from './errors.js';

/** A time zone's offsets from UTC, in milliseconds. */
export class Zone {
  private readonly format?: Intl.DateTimeFormat;
  private readonly fixed: number = 0;
  private readonly midnights = new Map<number, number>();

  constructor(timeZone: string) {
    if (/^(UTC|(UTC)?[+-]\d\d:\d\d)$/.test(timeZone)) {
      this.fixed = offsetIn(timeZone);
      return;
    }
    try {
      this.format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
    } catch {
      throw new GridError(`${quote(timeZone)} is not a time zone. Use a name like Europe/Paris.`);
    }
  }

  offsetAt(instant: number): number {
    // Intl is slow, and on all but a few days the offset is the same at both ends.
    const day = Math.floor(instant / DAY);
    const offset = this.atMidnight(day);
    return offset === this.atMidnight(day + 1) ? offset : this.ask(instant);
  }

  /** When the clock reads `wall`: once or twice, or else the moment that it jumps past. */
  instantsOf(wall: number): number[] {
    const [before, after] = [wall - DAY, wall + DAY].map(instant => this.offsetAt(instant));
    const instants = [...new Set([wall - before, wall - after])].filter(
      instant => instant + this.offsetAt(instant) === wall
    );
    if (instants.length) {
      return instants;
    }
    let [early, late] = [wall - after, wall - before];
    while (late - early > 1) {
      const middle = Math.floor((early + late) / 2);
      [early, late] = this.offsetAt(middle) === before ? [middle, late] : [early, middle];
    }
    return [late];
  }

  private atMidnight(day: number): number {
    return getOrInsert(this.midnights, day, () => this.ask(day * DAY));
  }

  private ask(instant: number): number {
    return this.format ? offsetIn(this.format.format(instant)) : this.fixed;
  }
}

function offsetIn(text: string): number {
  const [, sign, hours = 0, minutes = 0, seconds = 0] =
    /([+−-])(\d\d):(\d\d)(?::(\d\d))?$/.exec(text) ?? [];
  return (sign === '+' ? 1000 : -1000) * (+hours * 3600 + +minutes * 60 + +seconds);
}
