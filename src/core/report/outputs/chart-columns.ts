/** Altair puts a frame's every column into a chart. An export keeps those that the chart can use. */
import { asText, isRecord } from '../../json/values.js';
import type { Metadata, Notebook } from '../../notebook/types.js';
import { applyWritings, replace } from '../../text/edits.js';
import { jsonArguments } from './chart-html.js';

/** The keys whose text is for the reader, or is one of Vega-Lite's own words. */
const WORDING = /^(?:\$schema|title|subtitle|text|description|mark|type|aggregate|op|name)$/;
const EXPRESSION = /^(?:calculate|filter|test|signal|update|toggle|\w*[eE]xpr)$/;

const STRING = /"((?:\\.|[^"\\])*)"|'((?:\\.|[^'\\])*)'/g;
const MEMBER = /(?<=\.\s?)[\p{L}\p{N}_$]+/gu;
/** A row that is used whole, or by a name that is worked out. The group is a parameter that gives it. */
const WHOLE_ROW = /(?<![\w.])datum\b(?!\s*(?:\.|\[\s*""\s*\]))(?:\[\s*(\w+)\s*\])?/g;
const GEOMETRY = ['type', 'geometry', 'geometries', 'coordinates', 'features'];

const unescaped = (text: string): string =>
  text.replace(/\\(?:u([\da-f]{4})|(.))/gi, (_, code, sign) =>
    code ? String.fromCharCode(parseInt(code, 16)) : sign
  );

/**
 * A field may be a path, such as `a.b` or `a['b c']`, in which a backslash keeps a period. An
 * expression has its columns as members or in quotes.
 */
function namesIn(text: string, isExpression: boolean): string[] {
  const inQuotes = Array.from(text.matchAll(STRING), ([, double, single]) => double ?? single);
  const steps = text.match(isExpression ? MEMBER : /(?:\\.|[^.[\]\\])+/g) ?? [];
  return [text, ...[...steps, ...inQuotes].map(unescaped)];
}

/** The names that the specification may mean as columns. Undefined if it can use any. */
function usedNames(spec: Metadata): Set<string> | undefined {
  const names = new Set<string>();
  /** The parameters that name a column, and those that can only take listed values. */
  const [indices, listed] = [new Set<unknown>(), new Set<unknown>()];

  function visit(value: unknown, key: string): void {
    if (Array.isArray(value)) {
      value.forEach(item => visit(item, key));
    } else if (isRecord(value)) {
      if (isRecord(value.bind) ? 'options' in value.bind : typeof value.value === 'string') {
        listed.add(value.name);
      }
      for (const [name, inner] of Object.entries(value)) {
        if (name !== 'datasets' && !(key === 'data' && name === 'values')) {
          visit(inner, name);
        }
      }
    } else if (key === 'content' && value === 'data') {
      indices.add(undefined);
    } else if (value === 'geoshape') {
      GEOMETRY.forEach(name => names.add(name));
    } else if (typeof value === 'string' && !WORDING.test(key)) {
      const code = EXPRESSION.test(key) ? value.replace(STRING, '""') : '';
      for (const [, index] of code.matchAll(WHOLE_ROW)) {
        indices.add(index);
      }
      namesIn(value, EXPRESSION.test(key)).forEach(name => names.add(name));
    }
  }
  visit(spec, '');
  return [...indices].every(name => name && listed.has(name)) ? names : undefined;
}

function withUsedColumns(spec: Metadata): Metadata {
  const names = usedNames(spec);
  const used = (row: unknown) =>
    isRecord(row)
      ? Object.fromEntries(Object.entries(row).filter(([name]) => names!.has(name)))
      : row;

  function visit(value: unknown, key = '', parent = ''): unknown {
    if (Array.isArray(value)) {
      const isRows = parent === 'datasets' || (parent === 'data' && key === 'values');
      return value.map(item => (isRows ? used(item) : visit(item, key)));
    }
    return isRecord(value) ? mapValues(value, (inner, name) => visit(inner, name, key)) : value;
  }
  return names ? (visit(spec) as Metadata) : spec;
}

/** The same object if no value changes. */
function mapValues(record: Metadata, change: (value: unknown, key: string) => unknown): Metadata {
  const entries = Object.entries(record).map(([key, value]) => [key, change(value, key)] as const);
  return entries.every(([key, value]) => value === record[key])
    ? record
    : Object.fromEntries(entries);
}

const isVegaLite = (value: unknown): value is Metadata =>
  isRecord(value) && asText(value.$schema).includes('vega-lite');

/** Altair's HTML has the specification as a call's argument, or in a variable. */
function inHtml(html: string): string {
  const writings = [...html.matchAll(/(?:\}\)\(|\bspec = )(?=\{\s*")/g)].flatMap(found => {
    const [first] = jsonArguments(html, found.index + found[0].length);
    const json = isVegaLite(first?.value) && JSON.stringify(withUsedColumns(first.value));
    return json ? [replace(first, json.replaceAll('<', '\\u003c'))] : [];
  });
  return applyWritings(html, writings).text;
}

/** Charts are in the outputs of cells and of Output widgets, and in the state of a `JupyterChart`. */
function inCharts(value: unknown, key: string): unknown {
  if (key === 'text/html') {
    const html = [value].flat().join('');
    return html.includes('vega-lite') ? inHtml(html) : value;
  }
  if (
    isRecord(value) &&
    (/^application\/vnd\.vegalite\./.test(key) || (key === 'spec' && isVegaLite(value)))
  ) {
    return withUsedColumns(value);
  }
  if (key === 'outputs' && Array.isArray(value)) {
    return value.map(output => inCharts(output, ''));
  }
  return isRecord(value) && !/^application\/(?!vnd\.jupyter\.widget-state)/.test(key)
    ? mapValues(value, inCharts)
    : value;
}

export function withoutUnusedColumns(notebook: Notebook): Notebook {
  const { cells, metadata } = notebook;
  return {
    ...notebook,
    cells: cells.map(cell => inCharts(cell, '') as typeof cell),
    metadata:
      'widgets' in metadata ? { ...metadata, widgets: inCharts(metadata.widgets, '') } : metadata
  };
}
