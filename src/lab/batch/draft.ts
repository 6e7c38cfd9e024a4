/** From the batch screen's fields to an order, and from its plan to what the screen says. */
import { UUID } from '@lumino/coreutils';
import { hasOwnValues } from '../../core/batch/each.js';
import { indexBeside, patternsOf, suggestPattern } from '../../core/batch/names.js';
import type { Preparation } from '../../core/batch/prepare.js';
import { problemLines } from '../../core/batch/refusal.js';
import type { BatchProblem, BatchRows } from '../../core/batch/types.js';
import { messageOf } from '../../core/errors.js';
import { AmbiguousTableError } from '../../core/table/errors.js';
import type { Dialect } from '../../core/table/table.js';
import { inputText, type NotebookTemplate, type Slot } from '../../core/template/index.js';
import { isSecretName } from '../../core/template/secret-names.js';
import type { ChoiceFields } from '../../ui/batch/choices.js';
import type { Notice } from '../../ui/batch/screen.js';
import type { CheckedFields } from '../../ui/templates/checked-fields.js';
import type { Host } from '../templates/host.js';
import { tidyFolder } from '../templates/settings.js';
import { readRows, type Order } from './order.js';

/** The first columns that together tell every row from the others. */
function tellingColumns({ columns, rows }: BatchRows): string[] {
  const countOf = (names: string[]): number =>
    new Set(rows.map(({ inputs }) => names.map(name => inputText(inputs[name])).join('\n'))).size;
  const chosen: string[] = [];
  let count = 0;
  for (const name of columns.filter(each => !isSecretName(each))) {
    const more = count < rows.length ? countOf([...chosen, name]) : 0;
    if (more > Math.max(count, rows.length > 1 ? 1 : 0)) {
      chosen.push(name);
      count = more;
    }
  }
  return chosen;
}

export class OrderDraft {
  /** What the user has said of the file of rows. It is forgotten with the file. */
  private answers = { file: '', dialect: {} as Dialect, skipped: [] as string[] };

  /** `changed` is called when a remedy has changed the order. */
  constructor(
    private readonly host: Host,
    /** The template that the fields were made for. */
    private readonly opened: NotebookTemplate,
    private readonly choices: ChoiceFields,
    private readonly fields: CheckedFields,
    private readonly changed: () => void
  ) {}

  /** The order, or what is still to be given. It also hides the fields that the rows fill. */
  async order(template: NotebookTemplate): Promise<Order | string> {
    const { trans } = this.host;
    const { each, list, rows: file, code, existing, jobs, timeout, ...chosen } = this.choices.value;
    const folder = tidyFolder(chosen.folder);
    const slot = template.slots.find(({ name }) => name === each);
    if (file !== this.answers.file) {
      this.answers = { file, dialect: {}, skipped: [] };
    }
    const { dialect, skipped } = this.answers;
    const source = (!slot && file) || undefined;
    const rows = source
      ? await readRows(this.host, { template, folder }, source, dialect)
      : undefined;
    const isGiven = (name: string): boolean => rows!.rows.every(({ inputs }) => inputs[name]);
    this.fields.set.setHidden(slot ? [each] : (rows?.columns.filter(isGiven) ?? []));
    this.fields.showProblems();
    const suggested = suggestPattern(template, rows ? tellingColumns(rows) : slot ? [each] : []);
    this.choices.suggest(suggested);
    const isListed = slot && !hasOwnValues(slot);
    if (isListed ? !list.trim() : !slot && !rows) {
      return slot
        ? trans.__('Give the values of %1.', slot.label)
        : trans.__('Choose a file of rows.');
    }
    const pattern = chosen.pattern || suggested;
    const notebook = pattern.replace(/\.\w+$/, '.ipynb');
    const outputs = patternsOf([...new Set([pattern, ...(chosen.notebooks ? [notebook] : [])])]);
    return {
      ...{ template, folder, source, rows, skipped, outputs, jobs },
      each: slot?.name,
      shared: { ...this.fields.set.inputs, ...(isListed && { [each]: list }) },
      index: chosen.index ? indexBeside(outputs) : undefined,
      execute: { timeout },
      report: { code: code || undefined },
      force: existing === 'force',
      resume: existing === 'resume',
      attempt: UUID.uuid4()
    };
  }

  notices(
    { problems, warnings, rows, notes = [] }: Preparation,
    { source, template }: Order
  ): Notice[] {
    const { trans } = this.host;
    const having = (...codes: BatchProblem['code'][]) =>
      problems.filter(({ code }) => codes.includes(code));
    const [existing, strays] = [having('exists'), having('stray-column', 'misspelt-column')];
    const others = problems.filter(({ code }) => code !== 'exists' && !code.endsWith('column'));
    const whenExisting = (label: string, choice: 'resume' | 'force') =>
      this.remedy(label, () => this.choices.set({ existing: choice }));
    const isNew = ({ name }: Slot) => !this.opened.slots.some(slot => slot.name === name);
    const added = template.slots.filter(slot => slot.required && isNew(slot));
    const reopen = trans.__('The template has new slots. Open Make Reports again to fill them.');
    const doubts = rows.flatMap(({ state, doubts = [] }) => (state === 'waiting' ? doubts : []));
    const feed = new Set(doubts.map(({ place, message }) => `${place}: ${message}`));
    const unlike = trans.__('The data is unlike earlier periods, so its reports will be held.');
    const notices: Notice[] = [
      {
        isError: true,
        lines: [...problemLines(others, source), ...(added.length && others.length ? [reopen] : [])]
      },
      {
        isError: true,
        lines: problemLines(strays, source),
        remedies: [
          this.remedy(trans._n('Pass Over It', 'Pass Over Them', strays.length), () =>
            this.answers.skipped.push(...strays.map(({ column }) => column!))
          )
        ]
      },
      {
        isError: true,
        lines:
          existing.length > 2
            ? [trans.__('%1 of these files already exist.', existing.length)]
            : existing.map(({ message }) => message),
        remedies: [
          whenExisting(trans.__('Replace Them'), 'force'),
          whenExisting(trans.__('Keep Those That Are Up to Date'), 'resume')
        ]
      },
      { isError: false, lines: feed.size ? [unlike, ...feed] : [] },
      { isError: false, lines: [...warnings, ...notes] }
    ];
    return notices.filter(({ lines }) => lines.length);
  }

  /** A question about the file of rows comes with its answers. */
  noticeOf(error: unknown): Notice {
    const question = error instanceof AmbiguousTableError ? error.question : undefined;
    const remedies = question?.choices.map(({ label, value }) =>
      this.remedy(label, () => (this.answers.dialect[question.option] = value))
    );
    return { isError: true, lines: [messageOf(error)], remedies };
  }

  private remedy(label: string, change: () => unknown) {
    const run = (): void => {
      change();
      this.changed();
    };
    return { label, run };
  }
}
