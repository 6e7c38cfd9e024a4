/** What a piece of Python defines: functions, parameters, assignments and imports. */
import type { SyntaxNode } from '@lezer/common';
import { runEnd, type Span } from '../text/edits.js';
import { type Excerpt, excerptFrom } from '../text/excerpt.js';
import { Lines } from '../text/lines.js';
import { linesInStrings } from './blocks.js';
import { childrenOf, parsePython } from './roles.js';
import { lineEnd, scan } from './scanner.js';

/** A parameter of a function, or an assignment to a plain name. */
export interface Binding {
  name: string;
  at: number;
  annotation?: string;
  value?: Span;
}

export interface Statement extends Span {
  indent: number;
  /** The statement on one line, with strings and comments blanked. */
  skeleton: string;
}

export interface Definition {
  name: string;
  parameters: Binding[];
  /** From the `def` to the end of its last statement. */
  span: Span;
  body: Excerpt;
}

/** The logical lines of IPython source. */
export function statementsOf(source: string): Statement[] {
  return Array.from(scan(source, { cell: false }).skeleton.matchAll(/[^\n]+/g), line => {
    const indent = runEnd(line[0], 0, ' \t');
    const skeleton = line[0].slice(indent).trimEnd();
    return {
      from: line.index + indent,
      to: line.index + indent + skeleton.length,
      indent,
      skeleton
    };
  }).filter(({ skeleton }) => skeleton !== '');
}

export function definedName({ skeleton }: Statement): string | undefined {
  return /^(?:async\s+)?def\s+([\p{L}\p{N}_]+)/u.exec(skeleton)?.[1];
}

function parseHeader({ skeleton }: Statement): SyntaxNode | null {
  return parsePython(skeleton.endsWith(':') ? `${skeleton} pass` : skeleton).topNode.firstChild;
}

export function parametersOf(source: string, header: Statement): Binding[] {
  const list = parseHeader(header)?.getChild('ParamList');
  return list ? bindingsOf(source, header.from, childrenOf(list).slice(1, -1)) : [];
}

/** The function that `statements[index]` defines. */
export function definitionAt(source: string, statements: Statement[], index: number): Definition {
  const header = statements[index];
  let end = index + 1;
  while (end < statements.length && statements[end].indent > header.indent) {
    end++;
  }
  const span = { from: header.from, to: statements[end - 1].to };

  const lines = new Lines(source);
  let body: Excerpt;
  if (end === index + 1) {
    const from = runEnd(
      source,
      header.from + (parseHeader(header)?.getChild('Body')?.from ?? header.skeleton.length) + 1,
      ' \t'
    );
    const { line, column } = lines.placeOf(from);
    body = excerptFrom(source.slice(from, header.to), line, [column - 1]);
  } else {
    const first = lines.indexOf(header.to) + 1;
    body = dedentedBody(
      source,
      first,
      lines.indexOf(span.to),
      statements[index + 1].indent,
      header.indent
    );
  }
  return { name: definedName(header)!, parameters: parametersOf(source, header), span, body };
}

function dedentedBody(
  source: string,
  first: number,
  last: number,
  margin: number,
  outer: number
): Excerpt {
  const lines = source.split('\n');
  const indentOf = (index: number) => runEnd(lines[index], 0, ' \t');
  const isBlank = (index: number) => indentOf(index) === lines[index].length;
  // Indented comments after the last statement are part of the body: they may be a Markdown cell.
  for (
    let next = last + 1;
    next < lines.length && (isBlank(next) || indentOf(next) > outer);
    next++
  ) {
    last = isBlank(next) ? last : next;
  }
  while (first < last && isBlank(first)) {
    first++;
  }
  // A string moves left with its code, unless one of its lines cannot.
  const strings = linesInStrings(source);
  const fixed = new Set(
    [...strings].filter(([at]) => !isBlank(at) && indentOf(at) < margin).map(([, start]) => start)
  );
  const origins = Array.from({ length: last - first + 1 }, (_, offset) => {
    const index = first + offset;
    return {
      line: index + 1,
      shift: fixed.has(strings.get(index) ?? -1) ? 0 : Math.min(margin, indentOf(index))
    };
  });
  return {
    source: origins.map(({ line, shift }) => lines[line - 1].slice(shift)).join('\n'),
    origins
  };
}

/** The parts of each unindented assignment. */
function assignStatements(source: string): SyntaxNode[][] {
  return childrenOf(parsePython(scan(source).skeleton).topNode)
    .flatMap(node => (node.name === 'StatementGroup' ? childrenOf(node) : [node]))
    .filter(node => node.name === 'AssignStatement')
    .map(childrenOf);
}

/** The text of a comment that follows `offset` on its line. */
export function commentAfter(source: string, offset: number): string | undefined {
  return /^\s*#+(.+)/.exec(source.slice(offset, lineEnd(source, offset)))?.[1].trim();
}

/** The names of the other unindented assignments: `a, b = 1, 2`, `a = b = 0` and a `bare` `a: int`. */
export function unpackingsOf(source: string): (Binding & { bare?: boolean })[] {
  const itemsOf = (nodes: SyntaxNode[]) =>
    (nodes.length === 1 && /^(?:Tuple|Array)Expression$/.test(nodes[0].name)
      ? childrenOf(nodes[0])
      : nodes
    ).filter(({ name }) => !/^[[\](),]$/.test(name));
  return assignStatements(source).flatMap((parts): Binding[] => {
    const sides: SyntaxNode[][] = [[]];
    parts.forEach(part => (part.name === 'AssignOp' ? sides.push([]) : sides.at(-1)!.push(part)));
    if (sides.length === 1) {
      return bindingsOf(source, 0, parts).map(binding => ({ ...binding, bare: true }));
    }
    const right = sides.pop()!;
    return sides.flatMap(side => {
      const [targets, values] = [itemsOf(side), itemsOf(right)];
      const whole = right.length ? { from: right[0].from, to: right.at(-1)!.to } : undefined;
      const isOne = side.length === 1 && targets[0] === side[0];
      return targets.flatMap(({ name, from, to }, index) => {
        const item = targets.length === values.length ? values[index] : undefined;
        const value = isOne ? whole : item && { from: item.from, to: item.to };
        return name === 'VariableName' ? { name: source.slice(from, to), at: from, value } : [];
      });
    });
  });
}

/** The unindented assignments `name = value` and `name: type = value`. */
export function assignmentsOf(source: string): Binding[] {
  return assignStatements(source).flatMap(parts => {
    const operators = parts.filter(part => part.name === 'AssignOp');
    const simple =
      parts[0].name === 'VariableName' && /^(?:TypeDef|AssignOp)$/.test(parts[1]?.name);
    const value = operators[0]?.nextSibling;
    if (!simple || operators.length !== 1 || !value) {
      return [];
    }
    const [binding] = bindingsOf(source, 0, parts.slice(0, 2));
    return [{ ...binding, value: { from: value.from, to: parts.at(-1)!.to } }];
  });
}

function bindingsOf(source: string, offset: number, nodes: SyntaxNode[]): Binding[] {
  const bindings: Binding[] = [];
  nodes.forEach((node, index) => {
    const span = { from: node.from + offset, to: node.to + offset };
    const current = bindings.at(-1);
    if (current && nodes[index - 1]?.name === 'AssignOp') {
      current.value = span;
    } else if (current && node.name === 'TypeDef') {
      current.annotation = source.slice(span.from + 1, span.to).trim();
    } else if (node.name === 'VariableName') {
      bindings.push({ name: source.slice(span.from, span.to), at: span.from });
    }
  });
  return bindings;
}

/** The names that a statement binds, if it is an import. */
export function importedNames({ skeleton }: Statement): string[] | undefined {
  const list = /^(?:from\s+\S+\s+)?import\b(.*)/.exec(skeleton)?.[1];
  return list
    ?.replace(/[()]/g, '')
    .split(',')
    .map(part => part.trim().split(/\s+/).at(-1)!.split('.')[0])
    .filter(name => name !== '');
}

/** The name of the `datetime` module, if that is imported at the top level and keeps the name. */
export function datetimeImport(source: string): { name: string; at: number } | undefined {
  const statements = source.includes('datetime') ? statementsOf(source) : [];
  for (const statement of statements) {
    const match = /^import\s+datetime(?:\s+as\s+(\w+))?$/.exec(statement.skeleton);
    if (match && statement.indent === 0) {
      const name = match[1] ?? 'datetime';
      const rebound = new RegExp(`(?<![\\w.])${name}\\b(?!\\.)`);
      const others = statements.filter(other => other.skeleton !== statement.skeleton);
      return others.some(other => rebound.test(other.skeleton))
        ? undefined
        : { name, at: statement.to };
    }
  }
  return undefined;
}
