/** What the viewer shows in place of a chart. */
import type { Translator } from '../../core/histogram/chart/translator.js';
import type { Question } from '../../core/table/types.js';
import { button, checkbox, element } from '../histogram/elements.js';

/** The view's own class gives its buttons and fields the same look here. */
function prompt(...children: HTMLElement[]): HTMLElement {
  const node = element('div', undefined, {}, ...children);
  node.className = 'slotbook-histogram slotbook-Viewer-prompt';
  return node;
}

function row(...children: HTMLElement[]): HTMLElement {
  return element('div', 'line', {}, ...children);
}

function alert(message: string): HTMLElement {
  return element('p', undefined, { role: 'alert' }, message);
}

export function progressPrompt(
  progress: HTMLProgressElement,
  trans: Translator,
  onCancel: () => void
): HTMLElement {
  const label = element('label', 'field', {}, trans.__('Reading the file…'), progress);
  return prompt(row(label, button(trans.__('Cancel'), onCancel)));
}

export function problemPrompt(
  message: string,
  trans: Translator,
  onRetry: () => void
): HTMLElement {
  return prompt(alert(message), row(button(trans.__('Try again'), onRetry)));
}

export function questionPrompt(
  { why, choices }: Question,
  trans: Translator,
  onAnswer: (choice: Question['choices'][number]) => void
): HTMLElement {
  return prompt(
    element('h2', 'title', {}, trans.__('How should this file be read?')),
    alert(why),
    row(...choices.map(choice => button(choice.label, () => onAnswer(choice))))
  );
}

export function limitPrompt(
  file: string,
  { message, names }: { message: string; names: readonly string[] },
  trans: Translator,
  onChoose: (names: string[]) => void
): HTMLElement {
  const boxes = names.map(name => checkbox(name, () => (read.disabled = chosen().length === 0)));
  const chosen = () => names.filter((_, i) => boxes[i].input.checked);
  const read = button(trans.__('Read these columns'), () => onChoose(chosen()));
  read.disabled = true;
  const reader = /\.parquet$/i.test(file) ? 'read_parquet' : 'read_csv';
  const tabs = /\.tsv$/i.test(file) ? ', sep="\\t"' : '';
  const code = [
    'import dask.dataframe as dd',
    'import slotbook',
    '',
    `data = dd.${reader}(${JSON.stringify(file)}${tabs})`,
    `slotbook.histogram(data, ${JSON.stringify(names[0] ?? 'column')})`
  ];
  const list = row(...boxes.map(({ node }) => node));
  list.classList.add('slotbook-Viewer-columns');
  const fewer = [
    element('p', undefined, {}, trans.__('Or read only some of the columns:')),
    list,
    row(read)
  ];
  return prompt(
    alert(message),
    element('p', undefined, {}, trans.__('In a notebook, a kernel can count any number of rows:')),
    element('pre', undefined, { tabindex: '0' }, code.join('\n')),
    ...(names.length > 1 ? fewer : [])
  );
}
