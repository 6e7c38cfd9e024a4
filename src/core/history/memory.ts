/** A template's folder in the memory, with a file for each period. */
import { only, SlotbookError } from '../errors.js';
import { readFileText, type Files } from '../run/files.js';
import { digest } from '../text/digest.js';
import { takingTurns } from '../turns.js';
import { isNumbered, periodOf, type Period } from './period.js';
import { entryLines, headLine, readPeriodRecord, type Entry } from './record.js';
import { inOrder, Remembered } from './remembered.js';

const ENDING = '.jsonl';
/** A year of months, so that each is compared with the same month of the year before. */
const MOST_EARLIER = 12;

export class Memory {
  private readonly periods = new Map<string, Promise<Remembered>>();
  /** The periods that are on file or in this run, by the names of their files. */
  private known?: Promise<Map<string, Period>>;
  /** What this run has written, by file. */
  private readonly written = new Map<string, string[]>();
  private readonly inTurn = takingTurns();
  private clock = Date.now();

  /** `folder` has its last separator. */
  constructor(
    private readonly files: Files,
    private readonly folder: string
  ) {}

  /** A period of this run, which may be new. */
  async open(period: Period): Promise<Remembered> {
    (await this.list()).set(fileOf(period), period);
    return this.load(fileOf(period), period);
  }

  /** The last periods before one, oldest first. Only their files are read. */
  async before(own: Remembered): Promise<Remembered[]> {
    const { kind, rank } = own.period;
    const alike = [...(await this.list())]
      .filter(([, period]) => period.kind === kind && period.rank <= rank)
      .sort(([, a], [, b]) => a.rank - b.rank)
      .slice(isNumbered(own.period) ? -MOST_EARLIER - 1 : 0);
    const all = await Promise.all(alike.map(([name, period]) => this.load(name, period)));
    return all
      .filter(each => inOrder(each, own) < 0)
      .sort(inOrder)
      .slice(-MOST_EARLIER);
  }

  save(own: Remembered, entries: Entry[]): Promise<void> {
    return this.inTurn(() => this.write(own, entryLines(entries)));
  }

  private list(): Promise<Map<string, Period>> {
    const read = async (): Promise<Map<string, Period>> => {
      const known = new Map<string, Period>();
      for (const { name } of await this.files.list(this.folder)) {
        const named = name.endsWith(ENDING) && periodOf(name.slice(0, -ENDING.length));
        if (named && (fileOf(named) === name || /-[\da-f]{8}\./.test(name))) {
          known.set(name, fileOf(named) === name ? named : (await this.load(name, named)).period);
        }
      }
      return known;
    };
    return (this.known ??= read());
  }

  private load(name: string, period: Period): Promise<Remembered> {
    const read = async (): Promise<Remembered> => {
      const made = new Date(this.clock++).toISOString();
      const text = await readFileText(this.files, this.folder + name);
      const record = text === undefined ? undefined : readPeriodRecord(text, this.folder + name);
      const found = record
        ? new Remembered(periodOf(record.period), record.made)
        : new Remembered(period, made);
      record?.entries.forEach(entry => found.add(entry));
      return found;
    };
    return this.periods.get(name) ?? this.periods.set(name, read()).get(name)!;
  }

  private async write({ period, made }: Remembered, lines: string): Promise<void> {
    const { files } = this;
    const path = this.folder + fileOf(period);
    const own = this.written.get(path) ?? [];
    this.written.set(path, own);
    own.push(lines);
    if (!(await files.stat(path))) {
      // Without force, only one of two writers begins the file.
      const begun = files.write(path, headLine(period.label, made) + own.join(''), {
        force: false
      });
      const refusal = await begun.catch(error => only(SlotbookError, error));
      if (!refusal) {
        return;
      }
      if (!(await files.stat(path))) {
        throw refusal;
      }
    }
    if (files.append) {
      return files.append(path, lines);
    }
    // A server can only replace a file, so this also puts back what another writer has replaced.
    const text = (await readFileText(files, path)) ?? headLine(period.label, made);
    const there = new Set(text.split('\n'));
    const lost = own.slice(0, -1).filter(each => !there.has(each.split('\n').at(-1)!));
    await files.write(path, text + lost.join('') + lines, { force: true });
  }
}

/** A name can hold anything, so its file has its letters and a digest. */
function fileOf(period: Period): string {
  const letters = period.id.replace(/[^a-z\d]+/g, '-').replace(/^-|-$/g, '');
  const stem = isNumbered(period)
    ? period.id
    : `${letters.slice(0, 60) || 'period'}-${digest(period.id).slice(0, 8)}`;
  return stem + ENDING;
}
