/** What the viewer shows in place of a chart. */
import type { Translator } from '../../core/histogram/chart/translator.js';
import type { Question } from '../../core/table/table.js';
import { element } from '../dom.js';
import { field, toolButton, toggle, piece } from '../histogram/elements.js';

/** The view's own class gives its buttons and fields the same look here. */
function prompt(...children: HTMLElement[]): HTMLElement {
  return element('div', { class: 'slotbook-histogram slotbook-Viewer-prompt' }, ...children);
}

function row(...children: HTMLElement[]): HTMLElement {
  return piece('div', 'line', {}, ...children);
}

function alert(message: string): HTMLElement {
  return element('p', { role: 'alert' }, message);
}

export function progressPrompt(
  progress: HTMLProgressElement,
  trans: Translator,
  onCancel: () => void
): HTMLElement {
  const label = piece('label', 'field', {}, trans.__('Reading the file…'), progress);
  return prompt(row(label, toolButton(trans.__('Cancel'), onCancel)));
}

export function problemPrompt(
  message: string,
  trans: Translator,
  onRetry: () => void,
  ...tools: HTMLElement[]
): HTMLElement {
  return prompt(alert(message), row(toolButton(trans.__('Try again'), onRetry), ...tools));
}

export function lastRowsField(
  count: number,
  trans: Translator,
  onChange: (count: number) => void
): HTMLElement {
  const input = piece('input', 'input', { type: 'number', min: '0', step: '1', value: `${count}` });
  input.addEventListener('change', () => input.reportValidity() && onChange(Number(input.value)));
  return field(trans.__('Last rows to leave out'), input);
}

export function questionPrompt(
  { why, choices }: Question,
  trans: Translator,
  onAnswer: (choice: Question['choices'][number]) => void,
  ...tools: HTMLElement[]
): HTMLElement {
  return prompt(
    piece('h2', 'title', {}, trans.__('How should this file be read?')),
    alert(why),
    row(...choices.map(choice => toolButton(choice.label, () => onAnswer(choice)))),
    ...(tools.length ? [row(...tools)] : [])
  );
}

/** Dask needs no room for the whole file, but reads only the plain kinds. */
function loadingCode(file: string): string[] {
  const path = JSON.stringify(file);
  if (!/\.(parquet|[ct]sv)$/i.test(file)) {
    return ['import slotbook', '', `data = slotbook.read_table(${path})`];
  }
  const reader = /\.parquet$/i.test(file) ? 'read_parquet' : 'read_csv';
  const tabs = /\.tsv$/i.test(file) ? ', sep="\\t"' : '';
  return [
    'import dask.dataframe as dd',
    'import slotbook',
    '',
    `data = dd.${reader}(${path}${tabs})`
  ];
}

export function limitPrompt(
  file: string,
  { message, names }: { message: string; names: readonly string[] },
  trans: Translator,
  onChoose: (names: string[]) => void
): HTMLElement {
  const boxes = names.map(name => toggle(name, () => (read.disabled = chosen().length === 0)));
  const chosen = () => names.filter((_, i) => boxes[i].input.checked);
  const read = toolButton(trans.__('Read these columns'), () => onChoose(chosen()));
  read.disabled = true;
  const code = [
    ...loadingCode(file),
    `slotbook.histogram(data, ${JSON.stringify(names[0] ?? 'column')})`
  ];
  const list = row(...boxes.map(({ node }) => node));
  list.classList.add('slotbook-Viewer-columns');
  const fewer = [element('p', {}, trans.__('Or read only some of the columns:')), list, row(read)];
  return prompt(
    alert(message),
    element('p', {}, trans.__('In a notebook, a kernel can count any number of rows:')),
    element('pre', { tabindex: '0' }, code.join('\n')),
    ...(names.length > 1 ? fewer : [])
  );
}
