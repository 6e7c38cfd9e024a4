/** A cell's `when` and `each`: what they say, and which cells they cover. */
import { quoted } from '../../errors.js';
import { linesOf, signsOf } from '../../notebook/coda-signs.js';
import { readCodas } from '../../notebook/coda.js';
import { readConstant } from '../../python/constants.js';
import { didYouMean } from '../../text/suggestion.js';
import { optionsPlace, type Control, type SourceCell } from '../body.js';
import { templateError, type TemplateError } from '../errors.js';
import { NESTING_LIMIT } from '../limits.js';
import type { Slot } from '../types.js';
import type { TemplateContent } from './file.js';
import { isSlotName, SLOT_NAME_RULE } from './sites.js';

export const CONTROL_KEYS = ['when', 'each'];

const NAME = '[\\p{L}_][\\p{L}\\p{N}_]*';
const WHEN = new RegExp(`^(?:not\\s+(${NAME})|(${NAME})(?:\\s*([=!])=(.+))?)$`, 'u');
const EACH = new RegExp(`^(${NAME})\\s+in\\s+(${NAME})$`, 'u');

type Source = Pick<TemplateContent, 'fileName' | 'cells' | 'header'>;

function faultAt({ fileName, cells }: Source, index: number, message: string): TemplateError {
  return templateError(message, { fileName, ...optionsPlace(cells[index]) });
}

function readWhen(written: unknown, fail: (message: string) => never): Control['when'] {
  const [, denied, name = denied, sign, literal] =
    (typeof written === 'string' && WHEN.exec(written.trim())) || [];
  const value = literal === undefined ? null : readConstant(literal, { data: true });
  if (!name || value === undefined) {
    fail(`"when" must be NAME, not NAME or NAME == 'a value', not ${quoted(String(written))}.`);
  }
  return { name, negated: !!denied || sign === '!', ...(sign && { equals: { value } }) };
}

function readEach(written: unknown, fail: (message: string) => never): Control['each'] {
  const [, variable, list] = (typeof written === 'string' && EACH.exec(written.trim())) || [];
  if (!variable || !list) {
    fail(`"each" must be ITEM in LIST, not ${quoted(String(written))}.`);
  }
  if (!isSlotName(variable)) {
    fail(`"each" calls its item ${variable}, but such a name is ${SLOT_NAME_RULE}.`);
  }
  return { variable, list };
}

/** The index after the last cell that a control on the cell at `start` covers. */
function sectionEnd(source: Source, start: number, depths: number[]): number {
  const { cells } = source;
  const toEnd = source.header.report?.codaToEnd === true;
  const opens = (cell: SourceCell, line: number) => !linesOf(cell).slice(0, line).join('').trim();
  const signs = signsOf(cells[start], true);
  if (!signs.length || !opens(cells[start], signs[0].line)) {
    if (depths[start] !== (depths[start - 1] ?? 0)) {
      throw faultAt(
        source,
        start,
        'A cell in which a Coda starts or ends cannot have "when" or "each".'
      );
    }
    return start + 1;
  }
  const level = Math.min(...signs.map(sign => sign.level));
  const isCoda = signs.some(sign => sign.opens);
  for (let index = start + 1; index < cells.length; index++) {
    const found = signsOf(cells[index], true);
    const next = found.find(sign =>
      toEnd && isCoda ? false : sign.level <= level || (toEnd && sign.opens)
    );
    if (next && !opens(cells[index], next.line)) {
      const { fileName } = source;
      throw templateError(
        'This ends a section that has "when" or "each", so it must start a cell of its own.',
        { fileName, ...cells[index].place({ line: next.line + 1, column: 1 }) }
      );
    }
    // A Coda takes its end with it, and a section inside one leaves the end where it is.
    if (next || depths[index] < depths[start]) {
      return !next && isCoda ? index + 1 : index;
    }
  }
  return cells.length;
}

/** The control of each cell that has one. */
export function readControls(source: Source): (Control | undefined)[] {
  let depths: number[] | undefined;
  const ends: number[] = [];
  return source.cells.map(({ metadata }, index) => {
    const fail = (message: string): never => {
      throw faultAt(source, index, message);
    };
    // Options that jupytext cannot read would be passed over, and the cell always be there.
    if (/\b(?:when|each)\s*=/.test(String(metadata.incorrectly_encoded_metadata ?? ''))) {
      fail(`This cell's options cannot be read. Put a value in quotes, as in when="SHOW_METHOD".`);
    }
    if (!CONTROL_KEYS.some(key => key in metadata)) {
      return undefined;
    }
    depths ??= readCodas(source.cells).depths;
    while (ends.length && ends.at(-1)! <= index) {
      ends.pop();
    }
    const end = Math.min(sectionEnd(source, index, depths), ends.at(-1) ?? Infinity);
    if (ends.push(end) > NESTING_LIMIT) {
      fail(`"when" and "each" nest deeper than the limit of ${NESTING_LIMIT} here.`);
    }
    return {
      when: 'when' in metadata ? readWhen(metadata.when, fail) : undefined,
      each: 'each' in metadata ? readEach(metadata.each, fail) : undefined,
      end
    };
  });
}

/** For each cell, the variables of the loops that it is in. */
export function loopVariables(controls: readonly (Control | undefined)[]): string[][] {
  const variables = controls.map((): string[] => []);
  controls.forEach((control, start) => {
    for (let index = start; control?.each && index < control.end; index++) {
      variables[index].push(control.each.variable);
    }
  });
  return variables;
}

/** How a control uses a slot. */
export interface ControlUse {
  name: string;
  as: 'list' | 'condition' | 'comparison';
  index: number;
}

export function controlUses(controls: readonly (Control | undefined)[]): ControlUse[] {
  const variables = loopVariables(controls);
  return controls.flatMap((control, index) => {
    const { when, each } = control ?? {};
    const uses: ControlUse[] = each ? [{ name: each.list, as: 'list', index }] : [];
    if (when && !variables[index].includes(when.name)) {
      uses.push({ name: when.name, as: when.equals ? 'comparison' : 'condition', index });
    }
    return uses;
  });
}

/** Refuses a control that names no slot, or one that it cannot use. */
export function checkControlUses(source: Source, uses: ControlUse[], slots: Slot[]): void {
  const types = new Map(slots.map(({ name, type }) => [name, type]));
  for (const { name, as, index } of uses) {
    const type = types.get(name);
    const key = as === 'list' ? 'each' : 'when';
    if (type === undefined) {
      const hint = didYouMean(name, types.keys());
      throw faultAt(source, index, `"${key}" names ${name}, which is not a slot.${hint}`);
    }
    if (as === 'list' ? type !== 'list' : type === 'template') {
      const need = as === 'list' ? 'a list' : 'a slot with a value';
      throw faultAt(source, index, `"${key}" needs ${need}, but ${name} has the type ${type}.`);
    }
  }
}
