/** Names that a template reads and nothing in it defines, which are mostly slips of the pen. */
import { findExpressions } from '../../markdown/expressions.js';
import { isPython } from '../../notebook/language.js';
import { withQuartoTags } from '../../notebook/quarto/options.js';
import { hasTag } from '../../notebook/tags.js';
import { scan } from '../../python/scanner.js';
import { firstSyntaxError } from '../../python/syntax.js';
import {
  bindsUnseenNames,
  isBuiltIn,
  isRead,
  variablesOf,
  type Variable
} from '../../python/variables.js';
import { didYouMean } from '../../text/suggestion.js';
import { placeOf, type TemplateCell } from '../body.js';
import { SUGGESTIONS, type Finding } from '../errors.js';
import { inputText } from '../inputs/reading.js';
import { isSlotName } from '../read/sites.js';
import type { NotebookTemplate } from '../types.js';

const WORD = /[\p{L}_][\p{L}\p{N}_]*/gu;
/** What Spark's kernels have from the start. */
const PROVIDED = ['spark', 'sc', 'sqlContext', 'dbutils', 'displayHTML'];
/** Where the parser does not tell what is bound, every word counts as bound. */
const BINDING_CLAUSE =
  /^\s*(?:case|global)\b.*|\bas\s+[\w ,()*]+|\blambda\b[^:]*|\bfor\b.*?\bin\b/gm;
const BINDING_MAGIC = /^%|^\S+\s*=/;
const OPEN_ENDED =
  /\b(?:exec|locals|vars)\s*\(|\bNameError\b|\bbuiltins\b|\buser_ns\b|%pylab|%load\s/;

function variablesIn({ cell_type: type, source }: TemplateCell): Variable[] {
  if (type === 'code') {
    return variablesOf(source);
  }
  return (type === 'markdown' ? findExpressions(source) : []).flatMap(({ code }) =>
    variablesOf(
      source.slice(code.from, code.to).replace(/\n[ \t>]*/g, gap => ' '.repeat(gap.length))
    ).map(each => ({ ...each, from: each.from + code.from }))
  );
}

function boundBy(cell: TemplateCell): string[] {
  const { skeleton, regions } = scan(cell.source);
  const magics = regions
    .filter(({ kind }) => kind === 'magic')
    .map(({ from, to }) => cell.source.slice(from, to).split('\n')[0]);
  const unparsed = [
    ...(skeleton.match(BINDING_CLAUSE) ?? []),
    ...magics.filter(magic => BINDING_MAGIC.test(magic))
  ];
  return [
    ...variablesIn(cell).flatMap(({ name, role }) => (role === 'bound' ? name : [])),
    ...(cell.cell_type === 'code' ? (unparsed.join(' ').match(WORD) ?? []) : [])
  ];
}

export function* nameFindings(template: NotebookTemplate): Generator<Finding> {
  const family = new Set([template]);
  family.forEach(each => each.nested.forEach(inner => family.add(inner)));
  const cells = [...family].flatMap(({ body }) => body.cells);
  const slots = [...family].flatMap(each => each.slots);
  const code = cells.flatMap(({ cell_type: type, source }) => (type === 'code' ? source : []));
  const isUnknown = (source: string) =>
    bindsUnseenNames(source) || OPEN_ENDED.test(source) || firstSyntaxError(source) !== undefined;
  if (!isPython(template.body.metadata) || code.some(isUnknown)) {
    return;
  }
  // papermill sets any name, so there the names that nothing assigns are slots too.
  const isGiven = ({ name, likely }: (typeof slots)[number]) => likely || isSlotName(name);
  const defined = new Set([
    ...cells.flatMap(boundBy),
    ...slots.filter(isGiven).map(({ name }) => name),
    ...slots.flatMap(slot => (slot.type === 'identifier' ? inputText(slot.default) : []))
  ]);
  // A part of another template, or a few cells to insert, may count on the notebook around it.
  const isPartial =
    /(?:^|[/\\:])_[^/\\]*$/.test(template.fileName) ||
    template.format === 'papermill' ||
    !code.some(source => /^\s*(?:from|import)\s/m.test(source)) ||
    slots.some(({ type }) => type === 'code' || type === 'identifier') ||
    template.slots.some(({ name, type }) => type === 'template' && !template.nested.has(name));

  const named = new Set(PROVIDED);
  // Any two short names are near each other.
  const long = [...defined].filter(name => name.length > 3);
  let hints = SUGGESTIONS;
  for (const cell of withQuartoTags(template.body.cells)) {
    for (const { name, role, from } of hasTag(cell, 'skip-execution') ? [] : variablesIn(cell)) {
      if (
        !isRead(role) ||
        defined.has(name) ||
        named.has(name) ||
        isBuiltIn(name) ||
        isSlotName(name)
      ) {
        continue;
      }
      named.add(name);
      const hint = name.length > 3 && hints-- > 0 ? didYouMean(name, long) : '';
      if (hint || !isPartial) {
        yield {
          severity: 'warning',
          message: `${name} is never defined.${hint}`,
          ...placeOf(cell, from)
        };
      }
    }
  }
}
