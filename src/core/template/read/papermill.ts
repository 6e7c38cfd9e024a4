/** A notebook with a cell tagged `parameters`, whose slots are what papermill could set. */
import { hasTag } from '../../notebook/tags.js';
import {
  assignmentsOf,
  commentAfter,
  importedNames,
  statementsOf,
  unpackingsOf
} from '../../python/definitions.js';
import { bindsUnseenNames, isBuiltIn, variablesOf } from '../../python/variables.js';
import { Lines } from '../../text/lines.js';
import type { SourceCell } from '../body.js';
import type { TemplateContent } from './file.js';
import type { Parameter } from './function.js';
import { valueSite, type Site } from './sites.js';

export interface Papermill {
  parameters: Parameter[];
  sites: Map<SourceCell, Site[]>;
}

/** The plain assignments of a cell. The last one to a name is the one that counts. */
function assigned({ source }: SourceCell) {
  return [...new Map(assignmentsOf(source).map(each => [each.name, each])).values()].map(
    ({ name, at, annotation, value }) => ({
      at,
      site: valueSite(name, value!, 'parameter'),
      parameter: {
        name,
        annotation,
        code: source.slice(value!.from, value!.to),
        description: commentAfter(source, value!.to)
      } satisfies Parameter
    })
  );
}

const inOrder = (sites: Site[]) => sites.sort((a, b) => a.from - b.from);

export function readPapermill(content: TemplateContent): Papermill | undefined {
  const code = content.isPython ? content.cells.filter(cell => cell.cell_type === 'code') : [];
  const [first, ...further] = code.filter(cell => hasTag(cell, 'parameters'));
  if (!first) {
    return undefined;
  }
  const plain = assigned(first);

  // A value goes in place of its default only if nothing in the cell assigns the name after that.
  const variables = new Map(code.map(cell => [cell, variablesOf(cell.source)]));
  const bindingsIn = (cell: SourceCell) =>
    variables.get(cell)!.filter(({ role }) => role === 'bound' || role === 'updated');
  const lastBound = new Map(bindingsIn(first).map(({ name, from }) => [name, from]));
  const inPlace = plain.filter(({ at, site }) => at >= (lastBound.get(site.name) ?? 0));
  const sites = new Map([[first, inOrder(inPlace.map(({ site }) => site))]]);
  const parameters = new Map<string, Parameter>(
    plain.map(each => [each.site.name, each.parameter])
  );
  const add = (parameter: Parameter) =>
    parameters.has(parameter.name) || parameters.set(parameter.name, parameter);

  const imported = new Set(statementsOf(first.source).flatMap(each => importedNames(each) ?? []));
  const others = code.filter(cell => cell !== first);
  const bound = new Set(others.flatMap(cell => bindingsIn(cell).map(({ name }) => name)));
  const read = new Set(
    code.flatMap(cell =>
      variables.get(cell)!.flatMap(({ name, role }) => (role === 'read' ? name : []))
    )
  );
  for (const { name, annotation, value, bare } of unpackingsOf(first.source)) {
    const optional = !bare || bound.has(name) || !read.has(name);
    add({ name, annotation, code: value && first.source.slice(value.from, value.to), optional });
  }
  bindingsIn(first).forEach(
    ({ name }) =>
      read.has(name) && !imported.has(name) && add({ name, optional: true, unlikely: true })
  );
  for (const cell of further) {
    const own = assigned(cell);
    const fresh = own.filter(({ site }) => !parameters.has(site.name));
    for (const { at, site } of own.filter(each => !fresh.includes(each))) {
      const { line = 1, cell: number } = cell.place(new Lines(cell.source).placeOf(at));
      parameters.get(site.name)!.reassigned ??= { line, cell: number };
    }
    fresh.forEach(({ parameter }) => add(parameter));
    sites.set(cell, inOrder(fresh.map(({ site }) => site)));
  }
  const injected = new Set<string>();
  for (const { parameter } of content.injected.flatMap(assigned)) {
    parameters.set(parameter.name, {
      ...parameters.get(parameter.name),
      name: parameter.name,
      code: parameter.code
    });
    injected.add(parameter.name);
  }
  // papermill sets any name, so one that the notebook reads and never binds can be given too.
  const unlikely = parameters.size > 0 || code.some(cell => bindsUnseenNames(cell.source));
  for (const name of read) {
    if (!bound.has(name) && !lastBound.has(name) && !isBuiltIn(name)) {
      add({ name, optional: true, unlikely, free: true });
    }
  }

  const placed = new Set([...sites.values()].flat().map(({ name }) => name));
  const end = { from: first.source.length, to: first.source.length };
  for (const name of [...parameters.keys()].filter(each => !placed.has(each))) {
    sites.get(first)!.push(valueSite(name, end, injected.has(name) ? 'injected' : 'added'));
  }
  return { parameters: [...parameters.values()], sites };
}
