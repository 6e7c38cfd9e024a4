/** jupyterlab-myst keeps every form of an expression's value, and its plain text is a `repr`. */
import { unescapeAll } from './blocks.js';

const TIMEDELTA = /^datetime\.timedelta\((.*)\)$/;

/** As Python prints one. */
function durationText(parts: string): string {
  const [days, seconds, micros] = ['days', 'seconds', 'microseconds'].map(name =>
    Number(new RegExp(`\\b${name}=(-?\\d+)`).exec(parts)?.[1] ?? 0)
  );
  const clock = new Date(1000 * seconds).toISOString().slice(11, 19).replace(/^0/, '');
  return (
    (days ? `${days} day${Math.abs(days) > 1 ? 's' : ''}, ` : '') +
    clock +
    (micros ? `.${String(micros).padStart(6, '0')}` : '')
  );
}

/** What a reader should see, where the plain text would not say it. `form` gives the text of a type. */
export function richResult(
  form: (type: string) => string
): { kind: 'text' | 'markdown'; text: string } | undefined {
  const [latex, html, plain] = ['text/latex', 'text/html', 'text/plain'].map(form);
  if (latex) {
    return { kind: 'markdown', text: latex.replace(/^\$\\displaystyle */, '$') };
  }
  if (html) {
    const text = html
      .replace(/<(script|style)\b[^]*?<\/\1\s*>|<!--[^]*?-->/gi, '')
      .replace(/<\/?(?:br|p|div|li|t[dh])\b[^<>]*>/gi, ' ')
      .replace(/<\/?[a-z][^<>]*>/gi, '')
      .replace(/&#?\w+;/g, entity => unescapeAll(entity));
    return { kind: 'text', text: text.replace(/\s+/g, ' ').trim() };
  }
  const [, parts] = TIMEDELTA.exec(plain) ?? [];
  return parts === undefined ? undefined : { kind: 'text', text: durationText(parts) };
}
