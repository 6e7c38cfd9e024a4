import { only } from '../errors.js';
import { isPython } from '../notebook/language.js';
import { firstSyntaxError } from '../python/syntax.js';
import { didYouMean } from '../text/suggestion.js';
import { placeOf, type TemplateCell } from './body.js';
import { SUGGESTIONS, TemplateError } from './errors.js';
import { needsName } from './fill/datum.js';
import { namesInPattern } from './fill/file-name.js';
import { resolveTemplate } from './read/nested.js';
import { isAlone, isStatement } from './read/sites.js';
import { isUnbound, usesIn, type Use } from './read/slots.js';
import { readTemplate, sheetOf } from './read/template.js';
import type { NotebookTemplate, Slot, TemplateLoader, TemplateProblem } from './types.js';

type Finding = Omit<TemplateProblem, 'fileName'>;

/**
 * Everything that is wrong with a template, in the order of the file. With `load`, the templates
 * that it nests are loaded too. An `error` stops a fill or a run, and a `warning` does not.
 *
 * @example
 * const [problem] = await checkTemplate('query = "SELECT * FROM t WHERE a = \'THE_REGION\'"', 'a.py');
 * problem.severity; // 'warning', for a slot inside a SQL query
 */
export async function checkTemplate(
  text: string,
  fileName: string,
  load?: TemplateLoader
): Promise<TemplateProblem[]> {
  let problems: TemplateProblem[] = [];
  try {
    const template = readTemplate(text, fileName);
    problems = [...findings(template)]
      .map(finding => ({ ...finding, fileName }))
      .sort(
        (a, b) =>
          (a.cell ?? 0) - (b.cell ?? 0) ||
          (a.line ?? 0) - (b.line ?? 0) ||
          (a.column ?? 0) - (b.column ?? 0)
      );
    if (load) {
      await resolveTemplate(template, load);
    }
    return problems;
  } catch (error) {
    return [...problems, ...only(TemplateError, error).problems];
  }
}

function* findings(template: NotebookTemplate): Generator<Finding> {
  const { cells, inferred, preset, metadata } = template.body;
  const names = new Set(template.slots.map(({ name }) => name));
  const inOutput = new Set(namesInPattern(template.output ?? ''));
  const uses = usesIn(cells);

  for (const cell of cells.filter(each => each.cell_type === 'code' && isPython(metadata))) {
    const offset = firstSyntaxError(cell.source);
    if (offset !== undefined) {
      yield { severity: 'error', message: 'This is not valid Python.', ...placeOf(cell, offset) };
    }
  }
  for (const name of inOutput) {
    if (!names.has(name)) {
      yield {
        severity: 'error',
        message: `The header's "output" uses ${name}, which is not a slot.${didYouMean(name, names)}`
      };
    }
  }
  const queries = new Map<object, boolean>();
  for (const slot of template.slots.filter(({ likely }) => likely)) {
    const { name, line, cell } = slot;
    if (!uses.has(name) && !inOutput.has(name)) {
      yield {
        severity: 'warning',
        slot: name,
        message: `${name} is declared, but nothing uses it.`,
        line,
        cell
      };
    }
    for (const use of uses.get(name) ?? []) {
      const finding = findingAt(slot, use, inferred, queries);
      if (finding) {
        yield { ...finding, slot: name, ...placeOf(use.cell, use.site.from) };
      }
    }
  }
  if (!inferred && !preset) {
    const others = cells.map((cell): TemplateCell => ({
      ...cell,
      ...sheetOf(
        { isPython: isPython(metadata) },
        cell,
        name => cell.cell_type === 'code' && !names.has(name)
      )
    }));
    let hints = SUGGESTIONS;
    for (const [name, each] of usesIn(others)) {
      if (isUnbound(each)) {
        const message = `${name} is never assigned, and is not declared as a slot.${hints-- > 0 ? didYouMean(name, names) : ''}`;
        yield {
          severity: 'warning',
          slot: name,
          message,
          ...placeOf(each[0].cell, each[0].site.from)
        };
      }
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
    ['text', 'path', 'column'].includes(type)
  ) {
    return warning(
      `${name} is assigned here, so its value would be the variable's name. Write "${name.toLowerCase()} = ${name}".`
    );
  }
  return undefined;
}
