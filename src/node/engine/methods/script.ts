/** Python's `Template`, which sends its source and all of its fills with each call. */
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
  source: { text: string; function?: string; fileName?: string; ignore: string[] };
  fills: Fill[];
  /** Without it, the fills are only checked. */
  finish?: { reformat: boolean };
}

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

export default async function script({ source, fills, finish }: Step): Promise<string | undefined> {
  const { text, function: name, ...options } = source;
  const blank = name ? Template.fromFunction(text, name, options) : new Template(text, options);
  const template = fills.reduce(filled, blank);
  if (template.refusals.length) {
    throw new TemplateError([...template.refusals]);
  }
  return finish && (finish.reformat ? reformat(template.finish()) : template.finish());
}
