import type { HLJSApi } from 'highlight.js';
import { escapeHtml } from '../markup.js';

const PYTHON = /^(i?python[23]?|py)$/;

/** The highlighter's patterns are not linear in a line's length, and such a line is data anyway. */
const LONGEST_LINE = 2000;

let python: Promise<HLJSApi> | undefined;
let everyLanguage: Promise<HLJSApi> | undefined;

async function loadPython(): Promise<HLJSApi> {
  const [core, grammar] = await Promise.all([
    import('highlight.js/lib/core'),
    import('highlight.js/lib/languages/python')
  ]);
  const highlighter = core.default.newInstance();
  highlighter.registerLanguage('python', api => {
    const language = grammar.default(api);
    // JupyterLab also colours magics and the names of called methods.
    language.contains.unshift(
      { scope: 'meta', match: /^[ \t]*(%%?[a-zA-Z]\w*|!(?!=))/ },
      { match: [/\./, /[a-zA-Z_]\w*(?=\()/], scope: { 2: 'title.function' } }
    );
    return language;
  });
  return highlighter;
}

/** Code as HTML. An unknown language stays plain. */
export async function highlight(code: string, language: string): Promise<string> {
  const name = language.toLowerCase();
  if (!name || code.split('\n').some(line => line.length > LONGEST_LINE)) {
    return escapeHtml(code);
  }
  const isPython = PYTHON.test(name);
  const highlighter = await (isPython
    ? (python ??= loadPython())
    : (everyLanguage ??= import('highlight.js').then(module => module.default)));
  const known = isPython ? 'python' : name.replace(/^c\+\+\d+$/, 'cpp');
  return highlighter.getLanguage(known)
    ? highlighter.highlight(code, { language: known, ignoreIllegals: true }).value
    : escapeHtml(code);
}
