/** Prose that a plain Markdown parser would take for code: in MyST's directives, and in footnotes. */
import { Lines } from '../text/lines.js';
import { parseBlocks } from './blocks.js';

/** The directives that hold prose, each with the alert of GitHub's that it looks like. */
const DIRECTIVES = {
  note: /^(?:note|seealso|admonition)$/,
  tip: /^(?:tip|hint)$/,
  important: /^important$/,
  warning: /^(?:warning|attention)$/,
  caution: /^(?:caution|danger|error)$/,
  plain: /^(?:aside|margin|sidebar|topic|card|dropdown|epigraph|div|grid|tab-set|tab-item|table)$/
};

const FOOTNOTE_START = /^\[\^([^\s\]]+)\]:/gm;

/** What a fence is, from the text after its marks, if it is a directive that holds prose. */
export function proseDirective(info: string): { kind: string; title: string } | undefined {
  const [, name = '', given] = /^\{([\w-]+)\}(.*)/.exec(info.trim()) ?? [];
  const [kind] = Object.entries(DIRECTIVES).find(([, names]) => names.test(name)) ?? [];
  const own = name === 'seealso' ? 'See also' : name.replace(/./, first => first.toUpperCase());
  const isNamed = kind !== 'plain' && name !== 'admonition';
  return kind === undefined ? undefined : { kind, title: given.trim() || (isNamed ? own : '') };
}

/** Directives within directives take a longer fence each. */
const DEEPEST = 6;

function withoutFences(source: string, depth = 0): string {
  if (depth > DEEPEST || !/(?:```|~~~) *\{/.test(source)) {
    return source;
  }
  const lines = source.split(/(?<=\n|\r(?!\n))/);
  for (const { type, info, map, markup } of parseBlocks(source)) {
    if (type === 'fence' && proseDirective(info)) {
      for (const at of [map![0], map![1] - 1]) {
        lines[at] = lines[at]?.replace(new RegExp(`${markup}.*`), found =>
          ' '.repeat(found.length)
        );
      }
    }
  }
  const opened = lines.join('');
  return opened === source ? source : withoutFences(opened, depth + 1);
}

/**
 * The source with every offset unchanged, but with blanks for the fences of such directives, and
 * with each footnote as an item of a list.
 */
export function withProseExposed(source: string): string {
  return withoutFences(source).replace(FOOTNOTE_START, label =>
    '-'.padEnd(4).padEnd(label.length, 'x')
  );
}

/** The source of each footnote that a text defines, by its label. */
export function findFootnotes(source: string): Map<string, string> {
  const footnotes = new Map<string, string>();
  if (source.includes('[^')) {
    const { starts } = new Lines(source);
    for (const { type, map } of parseBlocks(withProseExposed(source))) {
      const text = type === 'list_item_open' ? source.slice(starts[map![0]], starts[map![1]]) : '';
      const [found] = text.matchAll(FOOTNOTE_START);
      if (found?.index === 0) {
        footnotes.set(found[1], text);
      }
    }
  }
  return footnotes;
}
