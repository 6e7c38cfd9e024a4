/** What is wrong with where slots, and words that look like them, stand. */
import { isPython } from '../../notebook/language.js';
import { bindsUnseenNames } from '../../python/variables.js';
import { didYouMean } from '../../text/suggestion.js';
import { placeOf, type TemplateCell } from '../body.js';
import { SUGGESTIONS, type Finding } from '../errors.js';
import { needsName } from '../fill/datum.js';
import { loopVariables } from '../read/controls.js';
import { isAlone, isStatement } from '../read/sites.js';
import { isUnbound, usesIn, type Use } from '../read/slots.js';
import { sheetOf } from '../read/template.js';
import type { NotebookTemplate, Slot } from '../types.js';

/** The words in capitals that R has of its own. */
const FOREIGN_CONSTANT = /^(?:TRUE|FALSE|NULL|NA_\w+|LETTERS)$/;

export function* siteFindings(template: NotebookTemplate): Generator<Finding> {
  const { cells, inferred, preset, metadata } = template.body;
  const uses = usesIn(cells);
  const queries = new Map<object, boolean>();
  for (const slot of template.slots) {
    const { name, type } = slot;
    const own = (uses.get(name) ?? []).filter(({ site }) => site.stands !== 'name');
    const inCode = isPython(metadata) ? [] : own.filter(({ cell }) => cell.cell_type === 'code');
    if (
      inCode.length &&
      !['number', 'integer', 'template'].includes(type) &&
      !FOREIGN_CONSTANT.test(name)
    ) {
      yield {
        severity: 'warning',
        slot: name,
        message: `${name} stands in code that is not Python, where it is written without quotes and can only be a number or one plain word.`,
        ...placeOf(inCode[0].cell, inCode[0].site.from)
      };
    }
    for (const use of slot.likely
      ? own.filter(each => type === 'template' || !inCode.includes(each))
      : []) {
      const finding = findingAt(slot, use, inferred, queries);
      if (finding) {
        yield { ...finding, slot: name, ...placeOf(use.cell, use.site.from) };
      }
    }
    if (slot.reassigned) {
      const message = `${name} is assigned again here, which can replace the value given.`;
      yield { severity: 'warning', slot: name, message, ...slot.reassigned };
    }
  }
  if (!inferred && !preset) {
    yield* undeclaredNames(template);
  }
}

function* undeclaredNames({
  slots,
  body: { cells, metadata }
}: NotebookTemplate): Generator<Finding> {
  if (cells.some(cell => cell.cell_type === 'code' && bindsUnseenNames(cell.source))) {
    return;
  }
  const names = new Set(slots.map(({ name }) => name));
  const loops = loopVariables(cells.map(({ control }) => control));
  const others = cells.map((cell, index): TemplateCell => {
    const isOther = (name: string) => !names.has(name) && !loops[index].includes(name);
    return { ...cell, ...sheetOf({ isPython: isPython(metadata) }, cell, isOther) };
  });
  let hints = SUGGESTIONS;
  for (const [name, each] of usesIn(others)) {
    if (isUnbound(each)) {
      const { cell, site } = each.find(use => isUnbound([use]))!;
      const message = loops.some(variables => variables.includes(name))
        ? `${name} is outside the cells that its "each" covers.`
        : `${name} is never assigned, and is not declared as a slot.${hints-- > 0 ? didYouMean(name, names) : ''}`;
      yield { severity: 'warning', slot: name, message, ...placeOf(cell, site.from) };
    }
  }
}

const QUERY_START =
  /^[a-z]*['"]+[\s(]*(?:select|with|insert|update|delete|create|drop|alter|merge)\s/i;
const QUERY_CLAUSE = /\b(?:from|into|set|table|view|index)\s/i;

function isInQuery({ cell, site: { context } }: Use, known: Map<object, boolean>): boolean {
  if (context.kind === 'foreign') {
    return context.magic === 'sql' || context.magic === 'bigquery';
  }
  const literal = 'within' in context ? context.within : undefined;
  if (literal && !known.has(literal)) {
    const text = cell.source.slice(literal.from, literal.to);
    known.set(literal, QUERY_START.test(text) && QUERY_CLAUSE.test(text));
  }
  return literal !== undefined && known.get(literal)!;
}

function findingAt(
  slot: Slot,
  use: Use,
  inferred: boolean,
  queries: Map<object, boolean>
): Pick<Finding, 'severity' | 'message'> | undefined {
  const { name, type } = slot;
  const { cell, site } = use;
  const { context } = site;
  const warning = (message: string) => ({ severity: 'warning' as const, message });
  if (type === 'template') {
    return isStatement(cell, site) ||
      (cell.cell_type === 'markdown' && isAlone(cell, site)) ||
      cell.source.trim() === name
      ? undefined
      : {
          severity: 'error',
          message: `${name} is a template, so it must stand alone in its cell or on a line of code.`
        };
  }
  // What only the template's author can choose, or can only be a number, cannot change a query.
  if (
    ['choice', 'number', 'integer', 'boolean', 'date'].includes(type) &&
    context.kind !== 'code'
  ) {
    return undefined;
  }
  if (
    !(inferred && type === 'identifier') &&
    !['choice', 'number', 'integer'].includes(type) &&
    isInQuery(use, queries)
  ) {
    return warning(
      `${name} is inside a SQL query, where a value could change the query. Pass it as a bound parameter.`
    );
  }
  if (context.kind === 'foreign') {
    return warning(
      `${name} stands in ${context.where}, where it can only be a number or one plain word.`
    );
  }
  if (context.kind === 'code' && context.pattern && (type === 'date' || slot.items === 'date')) {
    return { severity: 'error', message: `${name} is a date, which a "case" pattern cannot hold.` };
  }
  if (
    context.kind === 'code' &&
    needsName(context) &&
    ['number', 'integer', 'boolean', 'date', 'list'].includes(type)
  ) {
    return {
      severity: 'error',
      message: `${name} has the type ${type}, but stands where Python needs a name.`
    };
  }
  if (
    context.kind === 'code' &&
    context.role === 'bound' &&
    ['text', 'path', 'column', 'value'].includes(type)
  ) {
    return warning(
      `${name} is assigned here, so its value would be the variable's name. Write "${name.toLowerCase()} = ${name}".`
    );
  }
  return undefined;
}
