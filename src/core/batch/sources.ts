/** What a filled notebook's code reads, as far as its text shows. */
import { joinText, type Notebook } from '../notebook/types.js';
import { callsOf } from '../python/calls.js';
import { readConstant } from '../python/constants.js';
import { assignmentsOf } from '../python/definitions.js';
import { isIdentifier } from '../python/names.js';
import { variablesOf } from '../python/variables.js';
import { ADDRESS } from '../run/data-paths.js';
import { findReaders } from '../template/read/readers.js';

const QUERY = /\b(?:read_(?:sql|gbq|database)\w*|connect|create_engine)\(/;
const REQUEST = /\b(?:urlopen|(?:requests|httpx)\.(?:get|post))\(/;
/** How many assignments a name is followed through. */
const DEPTH = 4;

export interface Sources {
  files: string[];
  /** The functions that read what cannot be compared, such as `pd.read_sql`. */
  unseen: string[];
}

/** The code that is assigned to a name, if nothing else binds it. */
function onlyValueOf(name: string, cells: string[]): string | undefined {
  const holders = cells.filter(source => source.includes(name));
  const bindings = holders
    .flatMap(source => variablesOf(source))
    .filter(each => each.name === name && (each.role === 'bound' || each.role === 'updated'));
  const [value] = holders.flatMap(source =>
    assignmentsOf(source)
      .filter(each => each.name === name)
      .map(({ value }) => source.slice(value!.from, value!.to))
  );
  return bindings.length === 1 ? value : undefined;
}

/** The text of a literal, of a `Path` of one, or of a name that always stands for one. */
function textOf(expression: string, cells: string[], depth = DEPTH): string | undefined {
  const inner = /^(?:pathlib\.)?Path\((.*)\)$/.exec(expression)?.[1] ?? expression;
  if (isIdentifier(inner)) {
    const value = depth ? onlyValueOf(inner, cells) : undefined;
    return value && textOf(value, cells, depth - 1);
  }
  const value = readConstant(inner);
  return typeof value === 'string' ? value : undefined;
}

/** `given` are the files that the slots name. */
export function sourcesOf({ cells }: Notebook, given: readonly string[]): Sources {
  const texts = cells
    .filter(cell => cell.cell_type === 'code')
    .map(({ cell_type, source }) => ({ cell_type, source: joinText(source) }));
  const code = texts.map(({ source }) => source);
  const callers = (wanted: RegExp) =>
    code.flatMap(source => callsOf(source, wanted)).map(({ callee }) => callee);
  const { reads, written } = findReaders(texts);
  const files = new Set<string>();
  const [remote, unnamed] = [callers(REQUEST), callers(QUERY)];
  for (const { callee, argument } of reads) {
    const text = textOf(argument, code);
    if (text === undefined) {
      unnamed.push(callee);
    } else if (ADDRESS.test(text)) {
      remote.push(callee);
    } else if (text && !written.has(text) && !written.has(argument)) {
      files.add(text);
    }
  }
  // A slot's file that no call names is what those calls read, as a database or a folder is.
  const isExplained = given.some(path => !files.has(path));
  return { files: [...files], unseen: [...remote, ...(isExplained ? [] : unnamed)] };
}
