/** The texts at the top of a report, with slots filled in, as in `subtitle: Operations in MONTH`. */
import { section, without } from '../../notebook/metadata.js';
import { titlesInFrontMatter } from '../../notebook/quarto/front-matter.js';
import type { Metadata } from '../../notebook/types.js';
import { fillText, holdsSecret, namesIn, NO_VALUE, readSlot } from '../inputs/defaults.js';
import type { SlotValue } from '../inputs/slot-types.js';
import type { Inputs, NotebookTemplate } from '../types.js';

export const TITLE_KEYS = ['title', 'subtitle', 'author', 'date'];

/** A report has its title from the options, or else from front matter or the notebook's metadata. */
function titlesOf({ body: { metadata, cells } }: NotebookTemplate): [key: string, text: string][] {
  const { title, subtitle } = metadata;
  const all: Metadata = {
    title,
    subtitle,
    ...titlesInFrontMatter(cells),
    ...section(section(metadata, 'slotbook'), 'report')
  };
  return TITLE_KEYS.flatMap(key => (typeof all[key] === 'string' ? [[key, all[key]]] : []));
}

/** The slots that the titles show. As in prose, a secret or a Coda's constant keeps its name. */
export function namesInTitles(template: NotebookTemplate): string[] {
  const inCoda = template.body.cells
    .filter(({ coda }) => coda !== 'none')
    .flatMap(({ sites }) => sites.flatMap(site => (site.stands === 'constant' ? site.name : [])));
  const names = template.slots
    .filter(({ name, type }) => type !== 'template' && !holdsSecret(template, name))
    .map(({ name }) => name)
    .filter(name => !inCoda.includes(name));
  return titlesOf(template).flatMap(([, text]) => namesIn(text, names));
}

/** The notebook's metadata. A filled title is a report option, since those follow new values. */
export function filledMetadata(template: NotebookTemplate, inputs: Inputs): Metadata {
  const { body, slots } = template;
  const metadata = structuredClone(body.metadata);
  const names = titlesOf(template).length ? namesInTitles(template) : [];
  const values = new Map<string, SlotValue>();
  for (const slot of slots.filter(({ name }) => names.includes(name))) {
    const reading = readSlot(template, slot, inputs);
    // Where nothing declares the slots, a word that is left blank stays as it is.
    if (reading.state === 'valid' || (reading.state === 'blank' && !body.inferred)) {
      values.set(slot.name, reading.state === 'valid' ? reading : NO_VALUE);
    }
  }
  const filled = titlesOf(template)
    .filter(([, text]) => namesIn(text, names).length > 0)
    .map(([key, text]) => [key, fillText(text, values)]);
  if (!filled.length) {
    return metadata;
  }
  const report = {
    ...section(section(metadata, 'slotbook'), 'report'),
    ...Object.fromEntries(filled)
  };
  const keys = filled.map(([key]) => key);
  return { ...without(metadata, keys), slotbook: { report } };
}
