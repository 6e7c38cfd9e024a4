/** Which words are slots, and what each one takes. */
import { only } from '../../errors.js';
import { readConstant } from '../../python/constants.js';
import { Float } from '../../python/literal.js';
import { Refusal, runStart } from '../../text/edits.js';
import { placeOf, type TemplateCell } from '../body.js';
import { needsName } from '../fill/datum.js';
import { readValue } from '../inputs/reading.js';
import { inputFromValue } from '../inputs/values.js';
import type { Slot, SlotType } from '../types.js';
import type { Parameter } from './function.js';
import type { HeaderFault, SlotDeclaration } from './header.js';
import { isAlone, isAloneInComment, isStatement, type Site } from './sites.js';

/** A site with its cell. */
export interface Use {
  name: string;
  cell: TemplateCell;
  site: Site;
}

const DATA_TYPES: SlotType[] = ['auto', 'text', 'number', 'boolean', 'date', 'list', 'expression'];

function isProseBlock({ cell, site }: Use): boolean {
  const { context } = site;
  const inProse = context.kind === 'markdown' && context.part === 'prose' && !context.line;
  return isAloneInComment(cell, site) || (inProse && isAlone(cell, site));
}

function isAloneInHeading({ cell: { source, lines }, site }: Use): boolean {
  const { context } = site;
  const inHeading =
    context.kind === 'markdown' ? context.line === 'heading' : context.kind === 'comment';
  return (
    inHeading &&
    lines.closes(site.to) &&
    (source[runStart(source, site.from, ' \t#') - 1] ?? '\n') === '\n'
  );
}

/** The type that a slot's positions imply. */
function typeByPosition(uses: Use[]): SlotType {
  const code = uses.flatMap(({ site }) => (site.context.kind === 'code' ? [site.context] : []));
  if (code.some(context => needsName(context) || context.role === 'called')) {
    return 'identifier';
  }
  // A word that is also used as a value must not make what is typed for it run as code.
  if (code.length > 0) {
    const isBlock = ({ cell, site }: Use) =>
      site.context.kind !== 'code' || isStatement(cell, site);
    return uses.every(isBlock) ? 'code' : 'auto';
  }
  return uses.some(isProseBlock) ? 'markdown' : 'auto';
}

function alternativesTo(type: SlotType): SlotType[] {
  const others: Partial<Record<SlotType, SlotType[]>> = {
    identifier: ['expression'],
    markdown: ['text']
  };
  return [type, ...(others[type] ?? DATA_TYPES).filter(other => other !== type)];
}

/** Whether code reads the word as a name that the template neither assigns nor imports. */
export function isUnbound(uses: Use[]): boolean {
  const roles = new Set(
    uses.map(({ site: { context } }) =>
      context.kind === 'code'
        ? context.role
        : context.kind === 'argument' && context.read
          ? 'read'
          : 'label'
    )
  );
  return !roles.has('bound') && (roles.has('read') || roles.has('called') || roles.has('updated'));
}

/** A slot that nothing declares. */
export function inferSlot(name: string, uses: Use[]): Slot {
  const required = isUnbound(uses);
  const type = typeByPosition(uses);
  const likely =
    required || name.includes('_') || uses.some(use => isProseBlock(use) || isAloneInHeading(use));
  const { line = 1, cell } = uses.length ? placeOf(uses[0].cell, uses[0].site.from) : {};
  return {
    name,
    required,
    likely,
    type,
    alternatives: alternativesTo(type),
    label: name,
    line,
    ...(cell && { cell })
  };
}

const ANNOTATIONS = new Map<string, SlotType>([
  ['str', 'text'],
  ['int', 'integer'],
  ['float', 'number'],
  ['bool', 'boolean'],
  ['list', 'list'],
  ['List', 'list']
]);

function typeOfConstant(value: unknown): SlotType {
  const types: Record<string, SlotType> = {
    string: 'text',
    boolean: 'boolean',
    number: 'number',
    bigint: 'number'
  };
  return Array.isArray(value)
    ? 'list'
    : value instanceof Float
      ? 'number'
      : (types[typeof value] ?? 'auto');
}

/** A slot that is a function's parameter or a papermill assignment. */
export function parameterSlot(
  { name, annotation, code, description }: Parameter,
  uses: Use[]
): Slot {
  const inferred = inferSlot(name, uses);
  const constant = code === undefined ? undefined : readConstant(code);
  const annotated = ANNOTATIONS.get(annotation?.replace(/\[[^]*/, '') ?? '');
  const type = inferred.type === 'auto' ? (annotated ?? typeOfConstant(constant)) : inferred.type;
  const slot = {
    ...inferred,
    required: code === undefined,
    likely: true,
    type,
    alternatives: alternativesTo(type),
    ...(description && { description })
  };
  if (code === undefined) {
    return slot;
  }
  const input = constant === undefined ? undefined : inputFromValue(slot, constant);
  const usable =
    input !== undefined && !(constant instanceof Map) && readValue(slot, input).state === 'valid';
  return { ...slot, default: usable ? input : { text: code, type: 'expression' } };
}

const OPTIONS: [option: keyof SlotDeclaration, types: SlotType[], needed?: boolean][] = [
  ['choices', ['choice'], true],
  ['template', ['template'], true],
  ['repeat', ['template']],
  ['items', ['list']],
  ['of', ['column', 'list']],
  ['min', ['number', 'integer', 'date', 'list', 'template']],
  ['max', ['number', 'integer', 'date', 'list', 'template']]
];

/** `slot` as the header declares it, and what is wrong with the declaration. */
export function declareSlot(
  slot: Slot,
  declaration: SlotDeclaration
): { slot: Slot; faults: HeaderFault[] } {
  const { default: fallback, ...options } = declaration;
  const faults: HeaderFault[] = [];
  const fault = (option: string, reason: string) =>
    faults.push({
      path: ['slots', slot.name, option],
      message: `In the header, ${slot.name} ${reason}`
    });

  const declared = options.type ?? OPTIONS.find(([option]) => option in options)?.[1][0];
  const type = declared ?? slot.type;
  for (const [option, types, needed] of OPTIONS) {
    if (option in options && !types.includes(type)) {
      fault(option, `has the type ${type}, but "${option}" is for ${types.join(', ')}.`);
    } else if (needed && types.includes(type) && !(option in options)) {
      fault('type', `has the type ${type}, which needs "${option}".`);
    }
  }
  const result: Slot = {
    ...slot,
    ...options,
    type,
    likely: true,
    alternatives: declared ? [] : slot.alternatives
  };
  for (const option of ['min', 'max'] as const) {
    const bound = options[option];
    const isDate =
      typeof bound === 'string' && readValue({ ...slot, type: 'date' }, bound).state === 'valid';
    if (bound !== undefined && !(type === 'date' ? isDate : Number.isFinite(bound))) {
      fault(
        option,
        `needs ${type === 'date' ? 'a date such as 2024-03-01' : 'a number'} as its "${option}".`
      );
    }
  }
  if (options.min !== undefined && options.max !== undefined && options.min > options.max) {
    fault('min', `has a "min" of ${options.min}, above its "max" of ${options.max}.`);
  }
  if (fallback !== undefined && type === 'template') {
    fault('default', 'is a template, whose own slots have the defaults.');
  } else if (fallback !== undefined && faults.length === 0) {
    try {
      result.default = inputFromValue(result, fallback);
      const reading = readValue(result, result.default);
      if (reading.state === 'invalid') {
        throw new Refusal(reading.reason);
      }
    } catch (error) {
      fault(
        'default',
        `has a default that it does not accept: it ${only(Refusal, error).message}.`
      );
    }
  }
  const needsInput = type === 'template' ? (options.required ?? false) : (options.required ?? true);
  result.required = needsInput && fallback === undefined && result.default === undefined;
  return { slot: result, faults };
}
