/** Confines an output's style sheet, such as pandas Styler's, to that output. */
import type { AtRule, Container, Rule } from 'postcss';
import parse from 'postcss-safe-parser';

const GROUPS = /^(media|supports|container)$/i;
const KEYFRAMES = /^(-\w+-)?keyframes$/i;
const PAGE_ROOT = /^(:root|html|body)(?![\w-])(\s+body(?![\w-]))?/i;

/** An escape could spell "url", so it counts as one unless it is in a string. */
export function fetchesResource(css: string): boolean {
  return (
    /url\((?!\s*["']?(data:|#))|image-set\(|src\(/i.test(css) ||
    (css.includes('\\') && css.includes('('))
  );
}

function confine(selector: string, scope: string): string | undefined {
  const inner = selector.replace(PAGE_ROOT, '');
  // A leading sibling combinator would reach the elements after the output.
  if (/^\s*[+~]/.test(inner) || (inner !== selector && /[+~]/.test(inner))) {
    return undefined;
  }
  return inner === selector ? `.${scope} ${selector}` : `.${scope}${inner}`;
}

function writeDeclarations(rule: Rule): string {
  return rule.nodes
    .flatMap(node => (node.type === 'decl' && node.prop ? [node] : []))
    .map(({ prop, value, important }) => `${prop}:${value.trim()}${important ? '!important' : ''}`)
    .filter(text => !fetchesResource(text))
    .join(';');
}

function writeGroup(group: AtRule, scope: string): string {
  const isKeyframes = KEYFRAMES.test(group.name);
  if (!group.nodes || !(isKeyframes || GROUPS.test(group.name))) {
    return '';
  }
  return `@${group.name} ${group.params}{${writeRules(group, isKeyframes ? undefined : scope)}}`;
}

function writeRules({ nodes = [] }: Container, scope: string | undefined): string {
  const rules = nodes.map(node => {
    if (node.type === 'atrule' && scope) {
      return writeGroup(node, scope);
    }
    if (node.type !== 'rule') {
      return '';
    }
    const selectors = node.selectors.flatMap(text => (scope ? (confine(text, scope) ?? []) : text));
    return selectors.length ? `${selectors.join(',')}{${writeDeclarations(node)}}` : '';
  });
  return rules.join('');
}

/** The sheet with every rule under the class `scope`, and nothing that fetches. As in a browser, a part that cannot be read spoils no other. */
export function scopeStyleSheet(css: string, scope: string): string {
  // Left on, `map` would make postcss read the file that a comment names as the source map.
  return writeRules(parse(css, { map: false }) as Container, scope).replaceAll('<', '\\3c ');
}
