/** Which words are slots, and what each one takes. */
import { groupBy } from '../../grouping.js';
import { readConstant } from '../../python/constants.js';
import { placeOf, type TemplateCell } from '../body.js';
import { needsName } from '../fill/datum.js';
import { isTypedInput, readValue } from '../inputs/reading.js';
import { inputFromValue } from '../inputs/from-data.js';
import { scalarType } from '../inputs/slot-types.js';
import type { Slot, SlotType } from '../types.js';
import type { Parameter } from './function.js';
import type { ControlUse } from './controls.js';
import { isAlone, isAloneInComment, isStatement, type Site } from './sites.js';

/** A site with its cell. */
export interface Use {
  name: string;
  cell: TemplateCell;
  site: Site;
}

/** The sites of each slot. A loop's variable is not one. */
export function usesIn(cells: TemplateCell[]): Map<string, Use[]> {
  const uses = cells.flatMap(cell =>
    cell.sites.filter(({ loop }) => !loop).map(site => ({ name: site.name, cell, site }))
  );
  return groupBy(uses, ({ name }) => name);
}

/** Whether the word stands in formulas and nowhere else. */
export function isOnlyMaths(uses: Use[]): boolean {
  return uses.every(
    ({ site: { context } }) => context.kind === 'markdown' && context.part === 'maths'
  );
}

const DATA_TYPES: SlotType[] = ['auto', 'text', 'number', 'boolean', 'date', 'list', 'expression'];

function isProseBlock({ cell, site }: Use): boolean {
  const { context } = site;
  const inProse = context.kind === 'markdown' && context.part === 'prose' && !context.line;
  return isAloneInComment(cell, site) || (inProse && isAlone(cell, site));
}

function isAloneInHeading({ cell: { lines }, site }: Use): boolean {
  const { context } = site;
  const inHeading =
    context.kind === 'markdown' ? context.line === 'heading' : context.kind === 'comment';
  return inHeading && lines.opens(site.from, ' \t#') && lines.closes(site.to);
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

/** The slot with what its uses say of the values that it takes. */
export function withUsage(slot: Slot, uses: Use[], controls: ControlUse[]): Slot {
  const inCode = uses.flatMap(({ site: { context, stands } }) =>
    context.kind === 'code' && stands !== 'constant' && context.role === 'read'
      ? [context.usedAs]
      : []
  );
  const all = [...inCode, ...controls.map(({ as }) => as)];
  const controlled = controls.length
    ? { likely: true, required: slot.default === undefined && !slot.nullable }
    : {};
  if (slot.type !== 'auto') {
    return { ...slot, ...controlled };
  }
  const isCondition = all.length > 0 && all.every(use => use === 'condition');
  if (all.includes('list') || (isCondition && controls.length > 0 && uses.length === 0)) {
    const type = isCondition ? 'boolean' : 'list';
    return { ...slot, ...controlled, type, alternatives: alternativesTo(type) };
  }
  const usedAs =
    (['number', 'bound'] as const).find(use => all.includes(use)) ??
    (isCondition ? 'condition' : all.includes('condition') ? 'flag' : undefined);
  return { ...slot, ...controlled, ...(usedAs && { usedAs }) };
}

const ANNOTATIONS = new Map<string, SlotType>([
  ['str', 'text'],
  ['int', 'integer'],
  ['float', 'number'],
  ['bool', 'boolean'],
  ['list', 'list'],
  ['List', 'list']
]);

/** The slot as one that takes a dict or a list, if it has no type and its default is one. */
export function withCollection(slot: Slot, annotation = ''): Slot {
  const code = isTypedInput(slot.default) && slot.default.type !== 'text' ? slot.default.text : '';
  const isDict =
    /^(?:\{\s*\}|\{[^]*:|dict\()/.test(code) || /^(?:Optional\[)?dict\b/i.test(annotation);
  const isList =
    /^(?:\[|list\(|\(\s*\)$|\([^()]*,[^()]*\)$)/.test(code) ||
    /^(?:Optional\[)?(?:list|tuple)\b/i.test(annotation);
  return slot.type === 'auto' && (isDict || isList)
    ? { ...slot, usedAs: isDict ? 'dict' : 'list' }
    : slot;
}

/** A slot that is a function's parameter, a constant or a papermill assignment. */
export function parameterSlot(parameter: Parameter, uses: Use[], nullable: boolean): Slot {
  const { name, annotation, code, description, optional, unlikely } = parameter;
  const isConstant = parameter.constant === true;
  const inferred = inferSlot(
    name,
    isConstant ? uses.filter(use => use.site.stands === 'constant') : uses
  );
  const constant = code === undefined ? undefined : readConstant(code);
  const annotated = ANNOTATIONS.get(annotation?.replace(/\[[^]*/, '') ?? '');
  // No field takes a tuple or a dictionary, so such a constant is given as it is written.
  const isCompound = isConstant && (constant === undefined || constant instanceof Map);
  const own = Array.isArray(constant) ? 'list' : (scalarType(constant) ?? 'auto');
  const byValue = isCompound ? 'expression' : (annotated ?? own);
  const type = inferred.type === 'auto' ? byValue : inferred.type;
  const slot = {
    ...inferred,
    required: code === undefined && !optional,
    likely: !unlikely,
    ...(nullable && { nullable }),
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
  return {
    ...slot,
    default: usable ? input : isCompound ? code : { text: code, type: 'expression' }
  };
}
