/** Where a filled template goes in a notebook, so that every Coda stays private and still runs. */
import { findExpressions } from '../../core/markdown/expressions.js';
import type { CellText } from '../../core/notebook/coda-signs.js';
import { isCodaEnd } from '../../core/notebook/coda-title.js';
import { codaEnds, type CodaOptions, codaStart, findCoda } from '../../core/notebook/coda.js';
import { joinText } from '../../core/notebook/types.js';
import { statementsOf } from '../../core/python/definitions.js';
import { isRead, type Variable, variablesOf } from '../../core/python/variables.js';
import { readCellRecord } from '../../core/revision/record.js';

export interface Placement<Cell> {
  index: number;
  /** The given cells, between whatever ends a Coda above them and their own. */
  cells: (Cell | ReturnType<typeof codaEnds>[number])[];
  /** Set if a Coda made them go elsewhere than they were wanted. */
  moved?: 'above' | 'below';
  /** The variables that cells further down will now get from the inserted ones. */
  replaced: string[];
}

const NAME = /(?<![.\p{L}\p{N}_])[\p{L}_][\p{L}\p{N}_]*/gu;
const TARGETS = /^([\p{L}\p{N}_,\s]+)(?::[^=]+)?=(?!=)/u;

const readsIn = (code: string) => variablesOf(code).filter(({ role }) => isRead(role));
const namesOf = (variables: Variable[]) => variables.map(({ name }) => name);

/** What each statement or inline expression reads and then assigns, as far as plain assignments tell. */
function stepsOf(cells: readonly CellText[]): { reads: string[]; assigns: string[] }[] {
  return cells.flatMap(({ cell_type: type, source: lines }) => {
    const source = joinText(lines);
    if (type !== 'code') {
      const expressions = type === 'markdown' ? findExpressions(source) : [];
      return expressions.map(({ expression }) => ({
        reads: namesOf(readsIn(expression)),
        assigns: []
      }));
    }
    const read = readsIn(source);
    return statementsOf(source).map(({ from, skeleton }, index, all) => {
      const to = all[index + 1]?.from ?? Infinity;
      const reads = namesOf(read.filter(each => from <= each.from && each.from < to));
      return { reads, assigns: TARGETS.exec(skeleton)?.[1].match(NAME) ?? [] };
    });
  });
}

/** The variables that cells read before they assign them. */
function needs(cells: readonly CellText[]): Set<string> {
  const [needed, own] = [new Set<string>(), new Set<string>()];
  for (const { reads, assigns } of stepsOf(cells)) {
    reads.filter(name => !own.has(name)).forEach(name => needed.add(name));
    assigns.forEach(name => own.add(name));
  }
  return needed;
}

/** What `below` has from `above`, and `inserted` would replace with something unrelated. */
function replacedBy(
  inserted: readonly CellText[],
  above: readonly CellText[],
  below: readonly CellText[]
): string[] {
  const assigned = (cells: readonly CellText[]) =>
    new Set(stepsOf(cells).flatMap(({ assigns }) => assigns));
  const [earlier, needed, refined] = [assigned(above), needs(below), needs(inserted)];
  return [...assigned(inserted)].filter(
    name => earlier.has(name) && needed.has(name) && !refined.has(name)
  );
}

/**
 * The index for cells that are to go below the `active` one. A template's first cell, which an
 * insertion leaves active, stands for all of that template, with the end of its Coda.
 */
export function placeBelow(notebook: readonly CellText[], active: number): number {
  const fills = notebook.map(({ metadata = {} }) => readCellRecord(metadata)?.fill);
  const fill = fills[active];
  if (fill === undefined || fills.indexOf(fill) < active) {
    return active + 1;
  }
  const end = fills.lastIndexOf(fill) + 1;
  return end < notebook.length && isCodaEnd(joinText(notebook[end].source)) ? end + 1 : end;
}

/**
 * Cells that are wanted inside a Coda go above it. If that Coda is another template's, and they
 * would replace a variable that it uses, they go below it, and it is given an end.
 */
export function placeCells<Cell extends CellText>(
  notebook: readonly CellText[],
  wanted: number,
  inserted: readonly Cell[],
  options?: CodaOptions
): Placement<Cell> {
  const start = codaStart(notebook, wanted, options);
  const shares = findCoda(notebook, options).map(({ extent }) => extent);
  let end = start;
  while (shares[end] === 'whole' || (end === start && shares[end] === 'part')) {
    end++;
  }
  const coda = notebook.slice(start, end);
  const goesBelow =
    // An end above a cell that starts in the Coda would publish that start.
    shares[end] !== 'part' &&
    coda.some(({ metadata = {} }) => readCellRecord(metadata)) &&
    replacedBy(inserted, notebook.slice(0, start), coda).length > 0;

  const index = goesBelow ? end : start;
  const [above, below] = [notebook.slice(0, index), notebook.slice(index)];
  return {
    index,
    cells: [...codaEnds(above, options), ...inserted, ...codaEnds(inserted, options)],
    moved: index < wanted ? 'above' : index > wanted ? 'below' : undefined,
    replaced: replacedBy(inserted, above, below)
  };
}
