/** A template's own constants, such as `STATION = "Harbour"`, which are slots with that default. */
import { readConstant } from '../../python/constants.js';
import { assignmentsOf, commentAfter } from '../../python/definitions.js';
import { scan } from '../../python/scanner.js';
import { placeOf, type TemplateCell } from '../body.js';
import { hasSecretWord } from '../secret-names.js';
import type { Parameter } from './function.js';
import { valueSite, type Site } from './sites.js';
import type { Use } from './slots.js';

/** Whether code is made of nothing but strings, numbers, `True`, `False`, `None` and brackets. */
function isLiteral(code: string): boolean {
  if (readConstant(code) !== undefined) {
    return true;
  }
  const { skeleton, regions } = scan(`(${code})`);
  const rest = skeleton.replace(/\b(?:True|False|None)\b|-?\.?\b\d[\w.]*(?:[+-]\d+)?|" *"/g, '');
  const isPlain = ({ kind, from }: (typeof regions)[number]) =>
    kind !== 'magic' && !/^r?[ft]/i.test(code.slice(from - 1, from + 1));
  return /^[\s,:()[\]{}]*$/.test(rest) && regions.every(isPlain);
}

const isBinding = ({ context }: Site): boolean =>
  context.kind === 'code' && context.role === 'bound';

/** Prose shows a constant's value. Code, maths, strings and comments speak of it by its name. */
const showsValue = ({ context }: Site): boolean =>
  context.kind === 'raw' ||
  (context.kind === 'markdown' && ['prose', 'address', 'html'].includes(context.part));

/**
 * Finds the words that are first bound by a top-level assignment of a literal, and gives cells in
 * which each has that literal as a site. `excluded` words keep their meaning. The value of a secret,
 * or of a constant in a Coda, is kept out of the prose that a report has.
 */
export function withConstants(
  cells: TemplateCell[],
  excluded: (name: string) => boolean
): { cells: TemplateCell[]; constants: Parameter[] } {
  const constants = new Map<string, Parameter>();
  const [bound, hidden] = [new Set<string>(), new Set<string>()];
  const values = cells.map(cell => {
    const bindings = cell.sites.filter(site => isBinding(site) && !site.loop);
    const assignments = new Map(
      (bindings.length && cell.cell_type === 'code' ? assignmentsOf(cell.source) : []).map(each => [
        each.at,
        each
      ])
    );
    return bindings.flatMap(({ name, from }) => {
      const { annotation, value } = assignments.get(from) ?? {};
      const code = value && cell.source.slice(value.from, value.to);
      const isConstant =
        code !== undefined && !bound.has(name) && !excluded(name) && isLiteral(code);
      bound.add(name);
      // Prose that says to set `API_KEY` must not come to show the key.
      if (isConstant && (hasSecretWord(name) || cell.coda !== 'none')) {
        hidden.add(name);
      }
      if (isConstant) {
        const description = commentAfter(cell.source, value!.to);
        constants.set(name, { name, annotation, code, description, constant: true });
      }
      return isConstant ? [valueSite(name, value!, 'constant')] : [];
    });
  });
  const recast = cells.map((cell, index) => ({
    ...cell,
    sites: cell.sites
      .map((site): Site => {
        const isName =
          constants.has(site.name) &&
          !site.loop &&
          (!showsValue(site) || (hidden.has(site.name) && cell.coda !== 'whole'));
        return isName ? { ...site, stands: 'name' } : site;
      })
      .concat(values[index])
      .sort((a, b) => a.from - b.from)
  }));
  return { cells: recast, constants: [...constants.values()] };
}

/** Where code binds a constant's name once more, to something that does not come from it. */
export function reassignmentOf(uses: Use[]): Parameter['reassigned'] {
  const inCode = uses.filter(({ site }) => site.stands === 'name' && site.context.kind === 'code');
  const lineOf = ({ cell, site }: Use) =>
    JSON.stringify({ ...placeOf(cell, site.from), column: 0 });
  const reading = new Set(inCode.filter(({ site }) => !isBinding(site)).map(lineOf));
  const again = inCode
    .filter(({ site }) => isBinding(site))
    .slice(1)
    .find(use => !reading.has(lineOf(use)));
  const { line = 1, cell } = again ? placeOf(again.cell, again.site.from) : {};
  return again && { line, cell };
}
