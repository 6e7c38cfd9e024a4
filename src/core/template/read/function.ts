import {
  definedName,
  definitionAt,
  importedNames,
  parametersOf,
  statementsOf
} from '../../python/definitions.js';
import type { Excerpt } from '../../text/excerpt.js';
import { Lines } from '../../text/lines.js';
import type { Slot } from '../types.js';
import { isSlotName } from './sites.js';

/** A function's parameter, a constant or a papermill assignment, with its default as Python. */
export interface Parameter {
  name: string;
  annotation?: string;
  code?: string;
  description?: string;
  /** It has no default, and yet need not be given. */
  optional?: boolean;
  unlikely?: boolean;
  /** The notebook reads it, and no cell binds it. */
  free?: boolean;
  constant?: boolean;
  reassigned?: Slot['reassigned'];
}

export interface TemplateFunction {
  name: string;
  line: number;
  parameters: Parameter[];
  /** The function's body, after those of the file's imports that it uses. */
  body: Excerpt;
}

/**
 * The function that is a file's template: the one `named`, or else the one whose parameters are
 * all slots, in a file that has nothing but imports and functions.
 */
export function findTemplateFunction(source: string, named?: string): TemplateFunction | undefined {
  const statements = source.includes('def') ? statementsOf(source) : [];
  const top = [...statements.keys()].filter(index => statements[index].indent === 0);
  const functions = top.filter(index => definedName(statements[index]));
  const isInert = (index: number) =>
    definedName(statements[index]) ||
    importedNames(statements[index]) ||
    /^(?:@|"\s*"$)/.test(statements[index].skeleton);
  if (named === undefined && !top.every(isInert)) {
    return undefined;
  }
  const matches = functions.filter(index => {
    const name = definedName(statements[index])!;
    if (named !== undefined) {
      return name === named;
    }
    const parameters = parametersOf(source, statements[index]);
    const takesSlots = parameters.length
      ? parameters.every(each => isSlotName(each.name))
      : /template/i.test(name);
    return takesSlots && !isSlotName(name);
  });
  if (matches.length !== 1) {
    return undefined;
  }

  const { name, parameters, span, body } = definitionAt(source, statements, matches[0]);
  const lines = new Lines(source);
  const words = new Set(body.source.match(/[\p{L}\p{N}_]+/gu));
  const own = new Set(statementsOf(body.source).flatMap(each => importedNames(each) ?? []));
  const imports = top
    .map(index => statements[index])
    .filter(statement => importedNames(statement)?.some(each => words.has(each) && !own.has(each)))
    .flatMap(({ from, to }) =>
      source
        .slice(from, to)
        .split('\n')
        .map((text, at) => ({ text, line: lines.indexOf(from) + at + 1 }))
    );
  const line = lines.indexOf(span.from) + 1;
  const prelude = imports.length ? [...imports, { text: '', line }] : [];
  return {
    name,
    line,
    parameters: parameters
      .filter(each => isSlotName(each.name))
      .map(({ name, annotation, value }) => ({
        name,
        annotation,
        code: value && source.slice(value.from, value.to)
      })),
    body: {
      source: [...prelude.map(({ text }) => text), body.source].join('\n'),
      origins: [...prelude.map(({ line }) => ({ line, shift: 0 })), ...body.origins]
    }
  };
}
