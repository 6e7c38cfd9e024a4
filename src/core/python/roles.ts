import type { SyntaxNode, Tree } from '@lezer/common';
import { parser } from '@lezer/python';
import { getOrInsert } from '../grouping.js';
import { runEnd, runStart, type Span } from '../text/edits.js';
import type { CodeContext, Enclosure, Role } from './contexts.js';
import { usageOf } from './usage.js';

/** Parses Python, having respelt at the same length what the grammar lacks: `1.` and a bare `yield`. */
export function parsePython(source: string): Tree {
  const respelt = source
    .replace(/(?<![\w.])(\d+)\.(?=e[+-]?\d|j\b|[^\w.]|$)/gi, (_, digits: string) => `${digits}0`)
    .replace(/\byield(?= *(?:[\n;)]|$))/g, 'None ');
  return parser.parse(respelt);
}

export function childrenOf(node: SyntaxNode): SyntaxNode[] {
  const children = [];
  for (let child = node.firstChild; child; child = child.nextSibling) {
    children.push(child);
  }
  return children;
}

/** The children without their brackets and commas. */
export const partsOf = (node: SyntaxNode): SyntaxNode[] =>
  childrenOf(node).filter(({ name }) => !/^(?:[[\]{}(),]|Comment)$/.test(name));

const GROUPS = new Set(['TupleExpression', 'ArrayExpression', 'ParenthesizedExpression']);
const BINDERS = /^(?:(?:Assign|Update|For)Statement|NamedExpression|ArgList|.*Comprehension.*)$/;

/** Reads from the syntax tree what a word does in code. */
export class Roles {
  private readonly targets = new Map<string, Span[]>();
  private readonly imports = new Map<number, number>();

  /** `tree` is that of `text`, which starts at `offset` in the source. */
  constructor(
    readonly tree: Tree,
    private readonly text: string,
    private readonly offset: number
  ) {}

  contextOf(word: Span, enclosure: Enclosure): CodeContext {
    const { text, offset } = this;
    const [from, to] = [word.from - offset, word.to - offset];
    const node = this.tree.resolveInner(from, 1);
    const [previous, next] = [runStart(text, from, ' \t') - 1, runEnd(text, to, ' \t')];
    const context: CodeContext = { kind: 'code', enclosure, role: this.roleOf(node) };

    const usedAs = usageOf(node, text);
    if (usedAs) {
      context.usedAs = usedAs;
    }
    if (/Pattern$/.test(node.parent?.name ?? '')) {
      context.pattern = true;
    }
    if (text[next] === '.') {
      context.tight = 'period';
    } else if (/^(?:\*\*|[[(])/.test(text.slice(next, next + 2))) {
      context.tight = 'power';
    } else if (node.parent?.name === 'AwaitExpression' || (enclosure.magic && previous < 0)) {
      context.tight = 'power';
    }
    if (text[previous] === '.') {
      context.role = context.role === 'read' ? 'attribute' : context.role;
      context.attribute = { from: previous + offset, to: word.to, called: text[next] === '(' };
    }
    const statement = node.parent;
    if (statement?.name === 'ExpressionStatement' && !node.prevSibling && !node.nextSibling) {
      const sole = statement.prevSibling?.name === ':' && !statement.nextSibling;
      context.statement = sole ? 'sole' : 'among';
    }
    const bracketed = /^(?:ArgList|ParamList|(?:Array|Tuple|Set|Dictionary)Expression)$/.test(
      node.parent?.name ?? ''
    );
    if (text[next] === ',' || (bracketed && ')]}'.includes(text[next]))) {
      const keyword = bracketed && text[previous] === '=' ? node.prevSibling?.prevSibling : null;
      const start = keyword?.from ?? runStart(text, from, '*');
      const end = text[next] === ',' ? next + 1 : to;
      const opener = text[runStart(text, start, ' \t') - 1] ?? ',';
      const whole = '([{,\n'.includes(opener) || /Statement$/.test(node.parent?.name ?? '');
      context.item = { from: start + offset, to: end + offset, bracketed, whole };
    }
    return context;
  }

  private roleOf(node: SyntaxNode): Role {
    const { parent } = node;
    if (node.name === 'PropertyName') {
      return 'attribute';
    }
    if (node.name !== 'VariableName' || !parent) {
      return 'read';
    }
    const [before, after] = [node.prevSibling?.name, node.nextSibling?.name];
    if (before === 'as' || before === 'def' || before === 'class' || before === 'type') {
      return 'bound';
    }
    switch (parent.name) {
      case 'ImportStatement':
        return node.from > this.importKeyword(parent) && before !== '.' && after !== 'as'
          ? 'bound'
          : 'label';
      case 'ScopeStatement':
      case 'KeywordPattern':
        return 'label';
      case 'TypeParam':
        return 'bound';
      case 'ParamList':
        return before === 'AssignOp' ? 'read' : 'bound';
      case 'CallExpression':
      case 'Decorator':
      case 'TryStatement':
        return before === '.' ? 'attribute' : 'called';
      case 'ArgList':
        if (after === 'AssignOp') {
          return this.text[node.nextSibling!.from] === ':' ? 'bound' : 'label';
        }
        if (parent.parent?.name === 'ClassDefinition' && before !== 'AssignOp') {
          return 'called';
        }
    }
    let owner = parent;
    while (GROUPS.has(owner.name) && owner.parent) {
      if (owner.prevSibling?.name === 'as') {
        return 'bound';
      }
      owner = owner.parent;
    }
    if (this.targetsOf(owner).some(({ from, to }) => from <= node.from && node.to <= to)) {
      return owner.name === 'UpdateStatement' ? 'updated' : 'bound';
    }
    return 'read';
  }

  private importKeyword(statement: SyntaxNode): number {
    const find = () => statement.getChild('import')?.from ?? statement.to;
    return getOrInsert(this.imports, statement.from, find);
  }

  /** The parts of `owner` that are assigned to. They are kept, as it may hold many words. */
  private targetsOf(owner: SyntaxNode): Span[] {
    if (!BINDERS.test(owner.name)) {
      return [];
    }
    return getOrInsert(this.targets, `${owner.name} ${owner.from}`, () => {
      let spans: Span[] = [];
      let loop: number | undefined;
      for (const { name, from } of childrenOf(owner)) {
        if (name === 'for') {
          loop = from;
        } else if (name === 'in' && loop !== undefined) {
          spans.push({ from: loop, to: from });
          loop = undefined;
        } else if (/^(?:AssignOp|UpdateOp|TypeDef)$/.test(name) && owner.name !== 'ArgList') {
          spans = [{ from: owner.from, to: from }];
        }
      }
      return spans;
    });
  }
}
