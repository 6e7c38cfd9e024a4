/** One step of Python's `Template`: a fill, or the finish. */
import { Day, Remade } from '../../../core/python/literal.js';
import { TemplateError } from '../../../core/template/errors.js';
import { Template } from '../../../core/template/script/template.js';
import { reformat } from '../reformat.js';
import { dayText, decodeValues, type EncodedValues } from '../python-values.js';

interface Fill {
  method: Extract<keyof Template, `fill${string}`>;
  values: EncodedValues;
}

interface Step {
  /** A template that an earlier step gave, in place of its source and fills. */
  key?: string;
  source: { text: string; function?: string; fileName?: string; ignore: string[] };
  fills: Fill[];
  fill?: Fill;
  finish?: { reformat: boolean };
}

const MOST_KEPT = 64;

/** The latest templates, so that a chain of fills reads its source once. */
const kept = new Map<string, Template>();

function filled(template: Template, { method, values }: Fill): Template {
  const entries = Object.entries(decodeValues(values)).map(([name, value]) => [
    name,
    // In a string or a comment, an expression is written as its `str`.
    value instanceof Day && method === 'fillExpressions'
      ? new Remade('datetime.date.fromisoformat', dayText(value))
      : value
  ]);
  return template[method](Object.fromEntries(entries));
}

function replay({ source: { text, function: name, ...options }, fills }: Step): Template {
  const template = name ? Template.fromFunction(text, name, options) : new Template(text, options);
  return fills.reduce(filled, template);
}

/** It gives nothing for a key that it does not know. */
export default async function script(step: Step): Promise<object | undefined> {
  const template = step.key ? kept.get(step.key) : replay(step);
  if (!template) {
    return undefined;
  }
  if (!step.fill) {
    const text = template.finish();
    return { text: step.finish?.reformat ? await reformat(text) : text };
  }
  const next = filled(template, step.fill);
  if (next.refusals.length) {
    throw new TemplateError(next.refusals);
  }
  // Keys must differ between engines, any of which may be asked next.
  const key = crypto.randomUUID();
  kept.set(key, next);
  if (kept.size > MOST_KEPT) {
    kept.delete(kept.keys().next().value!);
  }
  return { key };
}
