/** Which outputs a change makes stale, judged from the names in the code. It errs towards stale. */
import { findExpressions } from '../markdown/expressions.js';
import { joinText, type Cell } from '../notebook/types.js';
import { importedNames, statementsOf } from '../python/definitions.js';
import { locate } from '../python/locate.js';
import { scan } from '../python/scanner.js';

const NAME = /(?<![\p{L}\p{N}_.])[\p{L}_][\p{L}\p{N}_]*/gu;

/** Calls that leave something outside Python's variables, where any later cell may find it. */
const OUTSIDE =
  /\b(?:to_(?:csv|excel|feather|hdf|json|parquet|pickle|sql)|write\w*|save\w*|dump|chdir|system|run|urlretrieve|commit|exec)\s*\(|\bos\.environ\b|\bimport\s+\*/;

const namesIn = (code: string) => code.match(NAME) ?? [];

function reachesOutside(source: string): boolean {
  const { skeleton, regions } = scan(source);
  return (
    OUTSIDE.test(skeleton) ||
    regions.some(({ kind, from }) => kind === 'magic' && !source.startsWith('%matplotlib', from))
  );
}

/** The names that code binds or may change in place. The imports of `same` change nothing. */
function changedNames(source: string, same: string): string[] {
  const words = Array.from(source.matchAll(NAME), ({ 0: name, index }) => ({
    name,
    from: index,
    to: index + name.length
  }));
  const contexts = locate(source, words);
  const bound = words.filter((_, index) => {
    const context = contexts[index];
    return context.kind === 'code' && (context.role === 'bound' || context.role === 'updated');
  });
  const statements = statementsOf(source);
  const kept = new Set(statementsOf(same).map(({ skeleton }) => skeleton));
  const imports = new Set(
    statements.flatMap(each => (kept.has(each.skeleton) && importedNames(each)) || [])
  );
  // A call that stands alone is made for its effect, unless all that it does is show something.
  const calls = statements.filter(({ skeleton }) =>
    /^(?!(?:print|display)\b)[\p{L}_][\p{L}\p{N}_.]*[([]/u.test(skeleton)
  );
  return [
    ...bound.map(({ name }) => name).filter(name => !imports.has(name)),
    ...calls.flatMap(({ skeleton }) => namesIn(skeleton))
  ];
}

/**
 * For each code cell, given as its source before and after, whether its output is stale: it has
 * changed, or it uses what a stale cell above it sets.
 */
export function findStale(cells: readonly { before: string; after: string }[]): boolean[] {
  const changed = new Set<string>();
  const usesChanged = (source: string) => namesIn(source).some(name => changed.has(name));
  // A function reads its globals when it is called, which may be below the change.
  const definitions = new Set<string>();
  let everything = false;

  return cells.map(({ before, after }) => {
    if (everything) {
      return true;
    }
    if (before === after && !usesChanged(after)) {
      if (/\b(?:def|lambda)\b/.test(after)) {
        definitions.add(after);
      }
      return false;
    }
    everything = reachesOutside(before) || reachesOutside(after);
    [...changedNames(before, after), ...changedNames(after, before)].forEach(name =>
      changed.add(name)
    );
    for (let source; (source = [...definitions].find(usesChanged)) !== undefined;) {
      definitions.delete(source);
      changedNames(source, source).forEach(name => changed.add(name));
    }
    return true;
  });
}

type CellText = Pick<Cell, 'cell_type' | 'source'>;

/** The Python that running a cell evaluates. An inline expression only shows something. */
function codeOf({ cell_type, source }: CellText): string {
  const text = joinText(source);
  const expressions = cell_type === 'markdown' ? findExpressions(text) : [];
  return cell_type === 'code' ? text : expressions.map(e => `print(${e.expression})`).join('\n');
}

/** Those of a revision's cells whose outputs or inline results are stale. `index` is in `cells`. */
export function staleCells<Step extends { cell: CellText; index?: number; moved?: boolean }>(
  cells: readonly CellText[],
  steps: readonly Step[]
): Step[] {
  const staying = new Set(steps.flatMap(({ index, moved }) => (moved ? [] : index)));
  const course: { before: string; after: string; step?: Step }[] = [];
  // A cell that moves is one that goes from its old place and one that comes to the new.
  let passed = 0;
  for (const step of steps) {
    const stays = step.index !== undefined && !step.moved;
    for (; passed < cells.length && !staying.has(passed); passed++) {
      course.push({ before: codeOf(cells[passed]), after: '' });
    }
    course.push({ before: stays ? codeOf(cells[passed++]) : '', after: codeOf(step.cell), step });
  }
  const running = course.filter(({ before, after }) => before !== '' || after !== '');
  const stale = findStale(running);
  return running.flatMap(({ step }, at) => (stale[at] && step?.index !== undefined ? step : []));
}
