/** One cell of a plan: its lines as a difference, with each conflict in its place. */
import type { TranslationBundle } from '@jupyterlab/translation';
import { editsBetween } from '../../core/revision/differences.js';
import { hunksOf, isClash } from '../../core/revision/merge.js';
import { linesOf } from '../../core/revision/pieces.js';
import type { CellChange, Choice, Conflict } from '../../core/revision/plan.js';
import { element, uniqueId, type Child } from '../dom.js';

/** How many unchanged lines show on each side of a change. */
const CONTEXT = 2;

type Row = { same: string } | HTMLElement;

/** The radio buttons of each conflict. */
export type Answers = Map<Conflict, Record<Choice, HTMLInputElement>>;

/** A text with the words that `other` lacks marked out. */
function wordsOf(line: string, other: string | undefined): Child[] {
  let position = 0;
  const pieces = editsBetween(line, other ?? line).flatMap(({ from, to }) => {
    const before = line.slice(position, from);
    position = to;
    return [before, from < to && element('b', {}, line.slice(from, to))];
  });
  return [...pieces, line.slice(position)];
}

function conflictView(conflict: Conflict, answers: Answers, trans: TranslationBundle): HTMLElement {
  const { mine, theirs, reason } = conflict;
  const name = uniqueId();
  const radios = {
    keep: element('input', { type: 'radio', name, checked: '' }),
    replace: element('input', { type: 'radio', name })
  };
  answers.set(conflict, radios);
  const option = (choice: Choice, label: string, lines: string[], nothing: string) =>
    element(
      'div',
      { class: 'slotbook-Conflict-option' },
      element('label', {}, radios[choice], label),
      lines.length > 0
        ? element(
            'pre',
            {},
            reason === 'lines'
              ? element(
                  'mark',
                  {},
                  ...wordsOf(lines.join('\n'), (lines === mine ? theirs : mine).join('\n'))
                )
              : lines.join('\n')
          )
        : element('p', {}, nothing)
    );
  const legends = {
    lines: trans.__('You have changed these lines too.'),
    edited: trans.__('You have edited this cell.'),
    notes: trans.__('Your own cells are below this heading. They stay either way.')
  };
  const replacing = reason === 'lines' ? trans.__('Use the new version') : trans.__('Remove it');
  const gone = reason === 'lines' ? trans.__('Without these lines') : trans.__('Without this cell');
  return element(
    'fieldset',
    { class: 'slotbook-Conflict' },
    element('legend', {}, legends[reason]),
    option('keep', trans.__('Keep my version'), mine, gone),
    option('replace', replacing, theirs, gone)
  );
}

function rowsOf({ before, parts }: CellChange, view: (conflict: Conflict) => HTMLElement): Row[] {
  // Each conflict stands for the user's lines, which are then no difference.
  const after: string[] = [];
  const conflicts = new Map<number, Conflict[]>();
  const contested = new Set<number>();
  for (const part of parts) {
    if (isClash(part)) {
      conflicts.set(after.length, [...(conflicts.get(after.length) ?? []), part]);
      part.mine.forEach((_, at) => contested.add(after.length + at));
    }
    (isClash(part) ? part.mine : part).forEach(line => after.push(line));
  }
  const old = linesOf(before);
  const rows: Row[] = [];
  let [from, to] = [0, 0];
  const advance = (row?: Row) => {
    rows.push(...(conflicts.get(to) ?? []).map(view));
    if (row && !contested.has(to)) {
      rows.push(row);
    }
    to++;
  };
  for (const hunk of [...hunksOf(old, after), { from: old.length, to: old.length, lines: [] }]) {
    for (; from < hunk.from; from++) {
      advance({ same: old[from] });
    }
    const gone = old.slice(hunk.from, (from = hunk.to));
    const isReworded = gone.length === 1 && hunk.lines.length === 1;
    const [was, is] = isReworded ? [gone[0], hunk.lines[0]] : [];
    gone.forEach(line => rows.push(element('del', {}, ...wordsOf(line, is))));
    hunk.lines.forEach(line => advance(element('ins', {}, ...wordsOf(line, was))));
  }
  advance();
  return rows;
}

export function changeView(
  change: CellChange,
  answers: Answers,
  trans: TranslationBundle
): HTMLElement {
  const { kind, index = 0, type, settings } = change;
  const rows = rowsOf(change, conflict => conflictView(conflict, answers, trans));
  const isSame = (row: Row | undefined) => !(row instanceof HTMLElement);
  const isFar = (at: number) =>
    at >= CONTEXT && rows.slice(at - CONTEXT, at + CONTEXT + 1).every(isSame);
  const lines = rows.flatMap((row, at) => {
    if (row instanceof HTMLElement) {
      return row;
    }
    return !isFar(at) ? element('div', {}, row.same) : isFar(at - 1) ? [] : element('div', {}, '⋯');
  });
  const titles = {
    changed: trans.__('Cell %1 changes', index + 1),
    moved: trans.__('Cell %1 moves', index + 1),
    removed: trans.__('The update removes cell %1', index + 1),
    added: trans.__('A new cell'),
    skipped: trans.__('A cell that you deleted has changed, and stays deleted')
  };
  const types = {
    code: trans.__('Code'),
    markdown: trans.__('Markdown'),
    raw: trans.__('Raw')
  };
  const view = element('div', { class: 'slotbook-Change-lines' });
  lines.forEach(line => view.append(line));
  return element(
    'section',
    { class: 'slotbook-Change', 'data-kind': kind },
    element('h3', {}, titles[kind], ' ', element('span', {}, types[type])),
    settings && element('p', {}, trans.__('Its tags, metadata or images change.')),
    view
  );
}
