/** Holding inputs to the data and the calendar, before a template is filled with them. */
import { only, quoted, SlotbookError } from '../../errors.js';
import { readNumber } from '../../python/constants.js';
import { repr } from '../../python/literal.js';
import type { Input, Inputs, NotebookTemplate, TemplateProblem } from '../types.js';
import { readsTable } from './answers.js';
import { respellColumns } from './column-names.js';
import {
  columnRequest,
  findValue,
  nearValues,
  type ColumnLookup,
  type ColumnRequest,
  type ColumnValues
} from './column-values.js';
import { readSlot } from './defaults.js';
import { fixDates } from './fixed-dates.js';
import { inputProblem, type LocatedProblem } from './problem.js';
import { inputText, isBlank } from './reading.js';
import { isVerbatim, readColumnValue, type SlotValue } from './slot-types.js';
import { rewriteInputs, type SlotInUse } from './uses.js';

export interface ValueProblem extends LocatedProblem {
  severity: TemplateProblem['severity'];
  /**
   * `other-reader` is a value of a file that the template may read in another way, and
   * `reassigned` a value that the template's own code replaces further on.
   */
  code: 'no-value' | 'no-file' | 'unreadable' | 'other-reader' | 'reassigned';
  /** For `no-value`: the column's values that are nearest to the one given. */
  near: string[];
}

type Report = (code: ValueProblem['code'], reason: string, near?: string[]) => void;

/**
 * Checks each `value` slot against its column. The inputs that it gives back have each value as
 * the column holds it and each relative date fixed, so they fill alike with no file at hand.
 *
 * @example
 * const { inputs, problems } = await settleInputs(template, { MONTH: '01' }, lookup);
 * inputs.MONTH; // '1', in a column of numbers
 */
export async function settleInputs(
  template: NotebookTemplate,
  given: Inputs,
  lookup: ColumnLookup,
  { today }: { today?: string } = {}
): Promise<{ inputs: Inputs; problems: ValueProblem[] }> {
  const dated = await respellColumns(template, fixDates(template, given, today), lookup);
  const requests = new Map<string, ColumnRequest>();
  rewriteInputs(template, dated, place => {
    const request = requestAt(place);
    return void (request && requests.set(JSON.stringify(request), request));
  });
  const columns = new Map<string, ColumnValues | SlotbookError | undefined>();
  for (const [key, request] of requests) {
    columns.set(key, await lookup(request).catch(error => only(SlotbookError, error)));
  }

  const problems: ValueProblem[] = [];
  const inputs = rewriteInputs(template, dated, place => {
    const report: Report = (code, reason, near = []) => {
      const severity = code === 'no-value' || code === 'unreadable' ? 'error' : 'warning';
      const { line, cell } = place.slot;
      const problem = inputProblem(place, place.slot, reason, { line, cell }, severity);
      problems.push({ ...problem, severity, code, near });
    };
    reportReassigned(place, report);
    const request = requestAt(place);
    const column = request && columns.get(JSON.stringify(request));
    if (column instanceof SlotbookError) {
      report('unreadable', `cannot be checked: ${column.message}`);
    } else if (column) {
      reportOtherReader(place, request, column, report);
      return settleValues(place, request, column, report);
    } else if (request) {
      report('no-file', `was not checked, since ${request.path} was not found.`);
    }
    return undefined;
  });
  return { inputs, problems };
}

/** A file is read only for a slot that has a value to look for. */
function requestAt({ template, slot, inputs }: SlotInUse): ColumnRequest | undefined {
  const request = columnRequest(template, slot, inputs);
  const reading = request && readSlot(template, slot, inputs);
  return reading?.state === 'valid' && !isVerbatim(reading) ? request : undefined;
}

function reportReassigned({ slot, inputs }: SlotInUse, report: Report): void {
  const input = inputs[slot.name];
  if (slot.reassigned && !isBlank(slot, input) && inputText(input) !== inputText(slot.default)) {
    const { cell, line } = slot.reassigned;
    const where = cell ? `in cell ${cell}, line ${line}` : `on line ${line}`;
    report('reassigned', `is assigned again ${where}, which can replace the value given.`);
  }
}

/** Another reader gets no answers, and pandas reads a column of codes such as 007 as numbers. */
function reportOtherReader(
  { template, slot }: SlotInUse,
  { path, dialect }: ColumnRequest,
  { kind, values }: ColumnValues,
  report: Report
): void {
  if (readsTable(template, slot.of!)) {
    return;
  }
  const caution =
    'but the template does not read that file with slotbook.read_table, and may read it otherwise.';
  if (Object.keys(dialect).length > 0) {
    report('other-reader', `was checked with your answers about ${path}, ${caution}`);
  } else if (kind === 'text' && values.every(({ text }) => readNumber(text) !== undefined)) {
    report('other-reader', `is written as text, since ${path} has codes such as 007, ${caution}`);
  }
}

/** The input that has the slot's values as the column holds them, if the given one does not. */
function settleValues(
  { template, slot, inputs, inherited }: SlotInUse,
  { path, column: name }: ColumnRequest,
  column: ColumnValues,
  report: Report
): Input | undefined {
  const reading = readSlot(template, slot, inputs) as SlotValue;
  const given = reading.items ?? [reading];
  const held = given.flatMap(({ text }) => {
    const value = findValue(column, text);
    if (!value) {
      const near = nearValues(column, text);
      const hint = near.length ? ` Did you mean ${near.map(quoted).join(' or ')}?` : '';
      const verb = reading.items ? 'has' : 'is';
      const reason = `${verb} ${quoted(text)}, which is not in the column ${quoted(name)} of ${path}.`;
      report('no-value', reason + hint, near);
    }
    return value ?? [];
  });
  const spelling = (values: SlotValue[]) => repr(values.map(({ value }) => value));
  if (held.length < given.length || spelling(held) === spelling(given)) {
    return undefined;
  }
  if (inherited && held.some(({ type }, index) => type !== given[index].type)) {
    report(
      'no-value',
      `inherits ${repr(reading.value)}, but the column ${quoted(name)} of ${path} holds ${repr(held[0].value)}. Make it a value slot in the outer template too.`
    );
  }
  if (reading.items) {
    return spelling(held);
  }
  const [{ type, text, value }] = held;
  if (type !== 'text') {
    return repr(value);
  }
  return readColumnValue(text).type === 'text' ? text : { text, type };
}
