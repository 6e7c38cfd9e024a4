/** What is wrong with a header that can be read, and with the conditions on its slots. */
import { quoted } from '../../errors.js';
import { section } from '../../notebook/metadata.js';
import { str } from '../../python/literal.js';
import { unknownReportKeys } from '../../report/settings.js';
import { didYouMean } from '../../text/suggestion.js';
import { optionsPlace } from '../body.js';
import type { Finding } from '../errors.js';
import { namesInPattern } from '../fill/file-name.js';
import { namesInTitles } from '../fill/titles.js';
import { readValue } from '../inputs/reading.js';
import { controlUses } from '../read/controls.js';
import { usesIn } from '../read/slots.js';
import type { NotebookTemplate } from '../types.js';

export function* headerFindings(template: NotebookTemplate): Generator<Finding> {
  const { slots, body } = template;
  const names = new Set(slots.map(({ name }) => name));
  for (const name of new Set(namesInPattern(template.output ?? ''))) {
    if (!names.has(name)) {
      yield {
        severity: 'error',
        message: `The header's "output" uses ${name}, which is not a slot.${didYouMean(name, names)}`
      };
    }
  }
  const unknown = unknownReportKeys(section(body.metadata, 'slotbook').report);
  const places = body.placesInHeader(unknown.map(({ path }) => ['report', ...path]));
  for (const [index, { path, known }] of unknown.entries()) {
    const [owner, key] = [['report', ...path.slice(0, -1)].join('.'), String(path.at(-1))];
    const hint = didYouMean(key, known) || ` It takes: ${known.join(', ')}.`;
    const message = `In the header, ${owner} has no option ${quoted(key)}.${hint}`;
    yield { severity: 'warning', message, ...places[index] };
  }
  const used = usedNames(template);
  for (const { name, line, cell, likely } of slots) {
    if (likely && !used.has(name)) {
      const message = `${name} is declared, but nothing uses it.`;
      yield { severity: 'warning', slot: name, message, line, cell };
    }
  }
  yield* controlFindings(template);
}

function usedNames(template: NotebookTemplate): Set<unknown> {
  const { slots, body, output = '' } = template;
  const nested = new Set(template.nested.values());
  nested.forEach(each => each.nested.forEach(inner => nested.add(inner)));
  // Where the nested templates are not at hand, any slot may be there for them.
  const isUnresolved = slots.some(
    ({ type, name }) => type === 'template' && !template.nested.has(name)
  );
  const inherited = isUnresolved ? slots : [...nested].flatMap(each => each.slots);
  return new Set([
    ...usesIn(body.cells).keys(),
    ...namesInPattern(output),
    template.period,
    ...controlUses(body.cells.map(({ control }) => control)).map(({ name }) => name),
    ...namesInTitles(template),
    ...slots.flatMap(({ of, column, min, max, follows = [] }) => [
      of,
      column,
      min,
      max,
      ...follows
    ]),
    ...inherited.filter(({ type }) => type !== 'template').map(({ name }) => name)
  ]);
}

function* controlFindings({ slots, body }: NotebookTemplate): Generator<Finding> {
  for (const cell of body.cells.filter(({ control }) => control)) {
    const { name, equals } = cell.control!.when ?? {};
    const slot = slots.find(each => each.name === name);
    const reading =
      slot && equals && equals.value !== null ? readValue(slot, str(equals.value)) : undefined;
    if (reading?.state === 'invalid') {
      const message = `"when" compares ${name} with a value that it cannot have: it ${reading.reason}.`;
      yield { severity: 'warning', slot: name, message, ...optionsPlace(cell) };
    }
  }
}
