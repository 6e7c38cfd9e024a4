/** What IPython's magics do with their line and their body. */
import { countBefore, type Span } from '../text/edits.js';
import type { ArgumentContext, PythonContext } from './contexts.js';
import { lineEnd, matchAt } from './scanner.js';

const names = (list: string) => new Set(list.split(' '));
const PYTHON_LINE = names('time timeit prun debug config memit lprun mprun snakeviz');
const PYTHON_BODY = names('time timeit prun debug capture memit snakeviz python python3 pypy');
const SHELL = names(
  'sx system pip conda mamba micromamba uv cat cp ldir lf lk ll ls lx mkdir mv rm rmdir'
);
const OWN_LANGUAGE = names('sql R sc alias');

const OPTIONS = /(?:[ \t]+(?:-[nrpvlsTDbfm][ \t]+[^\s-]\S*|--?[a-zA-Z][\w.=-]*))*[ \t]*/y;

type LocatePython = (code: Span, words: Span[], onMagicLine: boolean) => PythonContext[];

/** The context of each word in a line magic, a shell line, or a cell magic with its body. */
export function locateInMagic(
  source: string,
  region: Span,
  words: Span[],
  locatePython: LocatePython
): PythonContext[] {
  const [head, escape, name] = matchAt(/(!!?|%{0,2})((?<!!)\w*)?/y, source, region.from)!;
  const isCell = escape === '%%';
  const line = {
    from: region.from + head.length,
    to: isCell ? Math.min(lineEnd(source, region.from), region.to) : region.to
  };
  const between = (from: number, to: number) => words.filter(w => from <= w.from && w.from < to);
  const foreign = (some: Span[], where: string) =>
    some.map((): PythonContext => ({ kind: 'foreign', where, magic: name }));

  const locateLine = (): PythonContext[] => {
    const held = between(line.from, line.to);
    if (escape[0] !== '!' && (OWN_LANGUAGE.has(name) || !/\s/.test(source[line.from] ?? ' '))) {
      return foreign(held, `a ${head || source[line.from]} line`);
    }
    if (PYTHON_LINE.has(name)) {
      const from = line.from + matchAt(OPTIONS, source, line.from)![0].length;
      return [
        ...foreign(between(line.from, from), `an option of ${head}`),
        ...locatePython({ from, to: line.to }, between(from, line.to), true)
      ];
    }
    if (escape[0] === '!' || SHELL.has(name)) {
      // A magic expands its line and then hands it to `!`, which expands it again.
      return locateArguments(source, line, held, 'shell', escape[0] === '!', locatePython);
    }
    const reader = /^(?:set_)?env$/.test(name)
      ? 'rest'
      : /^(?:write)?file$/.test(name)
        ? 'quotes'
        : 'shlex';
    return locateArguments(source, line, held, reader, true, locatePython);
  };

  const body = between(line.to, region.to);
  return [
    ...foreign(between(region.from, line.from), 'the name of a magic'),
    ...locateLine(),
    ...(body.length > 0 && PYTHON_BODY.has(name)
      ? locatePython({ from: line.to + 1, to: region.to }, body, false)
      : foreign(body, `the body of ${head}`))
  ];
}

const SHELL_TOKEN =
  /\\[^\w]|\$?\{\w+\}|\$\w+|\{\{|\}\}|\{[^{}]*\}|\$?\(\(?|<<(?!<)|(?<=\s)#|[)'"`]|\w+/g;

function locateArguments(
  source: string,
  line: Span,
  words: Span[],
  reader: ArgumentContext['reader'],
  direct: boolean,
  locatePython: LocatePython
): PythonContext[] {
  const text = source.slice(line.from, line.to);
  const starts = new Set(words.map(word => word.from - line.from));
  const ownText = text.replace(/\$?\{\w+\}|\$\w+/g, (token, at: number) =>
    starts.has(at + token.search(/\w/)) ? '' : token
  );
  // If one of the template's own `{…}` or `$…` fails, IPython expands nothing on the line.
  const expandedOnce = direct && !/[{}]|\$[\w.$]/.test(ownText);

  const contexts: PythonContext[] = [];
  const quotes: ArgumentContext['quote'][] = [''];
  let unknown: string | undefined;
  for (const { 0: token, index } of text.matchAll(SHELL_TOKEN)) {
    const span = { from: line.from + index, to: line.from + index + token.length };
    const quote = quotes.at(-1)!;
    const held = words.slice(contexts.length, countBefore(words, span.to));
    const afterBackslash = text[index - 1] === '\\' && quote !== "'" && reader !== 'rest';
    if (held.length > 0 && (unknown || afterBackslash)) {
      held.forEach(() => contexts.push({ kind: 'foreign', where: unknown ?? 'a shell escape' }));
    } else if (held.length > 0 && /^\$?\{?\w+\}?$/.test(token)) {
      contexts.push({
        kind: 'argument',
        reader,
        quote,
        expandedOnce,
        span,
        read: token[0] === '{'
      });
    } else if (held.length > 0) {
      for (const context of locatePython({ from: span.from + 1, to: span.to - 1 }, held, false)) {
        const isName = context.kind === 'code' && text[index - 1] !== '$' && quote !== "'";
        contexts.push(
          isName ? { ...context, pasted: true } : { kind: 'foreign', where: "a magic's {…}" }
        );
      }
    } else if (token === "'" || token === '"') {
      quotes[quotes.length - 1] = quote === token ? '' : quote || token;
    } else if (quote === "'") {
      // A backslash escapes nothing here, so `\'` closes the quote.
      quotes[quotes.length - 1] = token === "\\'" ? '' : quote;
    } else if (reader !== 'shell') {
      continue;
    } else if (token === '`' || token === '$((') {
      unknown = 'a shell substitution';
    } else if (quote === '' && (token === '#' || token === '<<')) {
      unknown = token === '#' ? 'a shell comment' : 'a here-document';
    } else if (token === '$(' || (token === '(' && quote === '')) {
      quotes.push('');
    } else if (token === ')' && quote === '' && quotes.length > 1) {
      quotes.pop();
    }
  }
  return contexts;
}
