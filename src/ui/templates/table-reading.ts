import { messageOf } from '../../core/errors.js';
import { keywordArguments } from '../../core/table/answers.js';
import type { Dialect, Question, TablePreview } from '../../core/table/table.js';
import { type Child, element, uniqueId } from '../dom.js';
import { formButton, quietButton } from './buttons.js';
import type { FormContext } from './controls/control.js';
import { typeNames } from './controls/index.js';
import type { ReadingRequest } from './data-files.js';

/** A wide file would give the form thousands of cells. */
const MOST_COLUMNS = 60;
/** A reading that takes longer than this says that it is on its way. Milliseconds. */
const SLOW = 250;

type Rows = Exclude<TablePreview, { question: Question }>;

export interface TableReadingOptions extends FormContext {
  /** Undefined while there is no file to read. */
  request(): ReadingRequest | undefined;
  /** Shows a question and its answers, and neither rows nor errors. */
  asksOnly: boolean;
  /** To be called when the answers have changed. */
  changed(): void;
}

/** A file as `read_table` will read it: its first rows, or the question that it leaves open. */
export class TableReading {
  readonly node = element('div', { class: 'slotbook-FormReading', tabindex: '-1' });

  constructor(
    private readonly options: TableReadingOptions,
    public answers: Dialect
  ) {}

  /** Answers are about one file, so another is asked about afresh. */
  forget(): void {
    this.answers = {};
    this.show(undefined);
  }

  /** Resolves once the reading of the present file is shown. */
  async inspect(): Promise<void> {
    const { files, folder, request, signal, trans } = this.options;
    const wanted = () => JSON.stringify([folder(), request()]);
    const [asked, reading] = [wanted(), request()];
    const timer = setTimeout(() => {
      if (asked === wanted() && this._shown === undefined && !this.options.asksOnly) {
        this.node.replaceChildren(element('p', { role: 'status' }, trans.__('Reading the file…')));
      }
    }, SLOW);
    const found =
      reading && (await files.preview(folder(), reading, signal).catch(error => messageOf(error)));
    clearTimeout(timer);
    if (asked === wanted() && !signal.aborted && (found !== this._shown || !found)) {
      this.show(found);
    }
  }

  /** Text is the reason why the file cannot be read. */
  private show(found: TablePreview | string | undefined): void {
    const hadFocus = this.node.contains(document.activeElement);
    this._shown = found;
    const isQuestion = typeof found === 'object' && found.question;
    const parts: Child[] =
      this.options.asksOnly && !isQuestion
        ? []
        : typeof found === 'string'
          ? [element('p', { class: 'slotbook-FormField-message', role: 'status' }, found)]
          : found?.question
            ? [this.ask(found.question)]
            : found
              ? this.describe(found)
              : [];
    this.node.replaceChildren(
      ...([...parts, this.answered(), this.caution()].filter(part => !!part) as Node[])
    );
    if (hadFocus) {
      (this.node.querySelector<HTMLElement>('[data-invalid], summary') ?? this.node).focus();
    }
  }

  private answer(answers: Dialect): void {
    this.answers = answers;
    this.show(undefined);
    this.options.changed();
    void this.inspect();
  }

  private ask({ option, why, choices }: Question): HTMLElement {
    const buttons = choices.map(({ value, label }) =>
      formButton(label, () => this.answer({ ...this.answers, [option]: value }))
    );
    // The form takes the focus here, and goes no further, while the question is open.
    buttons[0]?.toggleAttribute('data-invalid', true);
    const title = element(
      'strong',
      { id: uniqueId() },
      this.options.trans.__('How should this file be read?')
    );
    return element(
      'div',
      { class: 'slotbook-FormNotice', role: 'group', 'aria-labelledby': title.id },
      title,
      element('p', { role: 'status' }, why),
      element('div', { class: 'slotbook-FormNotice-choices' }, ...buttons)
    );
  }

  private describe({ rowCount, columns, rows, notes }: Rows): HTMLElement[] {
    const { trans } = this.options;
    const types = { ...typeNames(trans), datetime: trans.__('date and time') };
    const shown = columns.slice(0, MOST_COLUMNS);
    const heads = shown.map(({ name, type }) =>
      element(
        'th',
        { scope: 'col', 'data-type': type },
        name,
        ' ',
        element('span', {}, types[type])
      )
    );
    const cellsOf = (row: Rows['rows'][number]) =>
      shown.map(({ type }, index) => element('td', { 'data-type': type }, row[index] ?? '–'));
    const table = element(
      'table',
      {},
      element('thead', {}, element('tr', {}, ...heads)),
      element('tbody', {}, ...rows.map(row => element('tr', {}, ...cellsOf(row))))
    );
    const size = [
      trans._n('%2 row', '%2 rows', rowCount, rowCount.toLocaleString()),
      trans._n('%1 column', '%1 columns', columns.length),
      ...(columns.length > shown.length ? [trans.__('the first %1 shown', shown.length)] : [])
    ];
    const fold = element(
      'details',
      {},
      element('summary', {}, size.join(', ')),
      element('section', { tabindex: '0', 'aria-label': trans.__('First rows') }, table)
    );
    fold.open = this._unfolded;
    fold.addEventListener('toggle', () => (this._unfolded = fold.open));
    return [fold, ...notes.map(note => element('p', { role: 'note' }, note))];
  }

  private answered(): Child {
    const { trans } = this.options;
    const keywords = keywordArguments(this.answers).join(', ');
    return (
      keywords &&
      element(
        'p',
        { class: 'slotbook-FormReading-answers' },
        element('code', {}, keywords),
        quietButton(trans.__('Read differently'), () => this.answer({}))
      )
    );
  }

  private caution(): Child {
    const { asksOnly, trans } = this.options;
    const text = trans.__(
      'The template reads this file with its own code, which does not get these answers. Check that it reads the file the same way.'
    );
    const isAnswered = Object.keys(this.answers).length > 0;
    return asksOnly && isAnswered && element('p', { class: 'slotbook-FormField-message' }, text);
  }

  private _shown?: TablePreview | string;
  private _unfolded = true;
}
