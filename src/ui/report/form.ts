import type { TranslationBundle } from '@jupyterlab/translation';
import { Widget } from '@lumino/widgets';
import { messageOf } from '../../core/errors.js';
import type { Visibility } from '../../core/notebook/tags.js';
import type { Cell, Metadata } from '../../core/notebook/types.js';
import { doubtsOf } from '../../core/report/publication.js';
import { exportFormat } from '../../core/report/formats.js';
import type { ReportOptions } from '../../core/report/options.js';
import { knownPage, PAGES } from '../../core/report/paper.js';
import { selectCells } from '../../core/report/selection.js';
import { checkbox, element, setText } from '../dom.js';
import { describeSelection, describeWarning, runWarnings } from './summary.js';
import { ViewsEditor } from './views-editor.js';

export interface ExportChoice {
  /** The file's path from the notebook's folder. */
  name: string;
  options: ReportOptions;
}

export interface ExportSubject {
  cells: readonly Cell[];
  metadata: Metadata;
  isRunning: boolean;
}

type Choices = Record<string, string>;

function select(choices: Choices, value: string): HTMLSelectElement {
  const options = Object.entries(choices).map(([id, label]) => new Option(label, id));
  return Object.assign(element('select', {}, ...options), { value });
}

function textBox(value = '', attributes: Record<string, string> = {}): HTMLInputElement {
  return element('input', { type: 'text', value, ...attributes });
}

function field(label: string, control: HTMLElement, tag: 'label' | 'div' = 'label'): HTMLElement {
  return element(tag, { class: 'slotbook-ExportForm-field' }, element('span', {}, label), control);
}

function flag(box: HTMLInputElement, label: string, hint?: string): HTMLElement {
  const text = element('span', {}, label, hint && element('small', {}, hint));
  return element('label', { class: 'slotbook-ExportForm-flag' }, box, text);
}

/** The options of an export, with a running count of the cells that they leave out. */
export class ExportForm extends Widget {
  private readonly controls;
  private readonly editor: ViewsEditor;
  private readonly pageOnly: HTMLElement[];
  private readonly viewField: HTMLElement;
  private readonly summary = element('p', { class: 'slotbook-ExportForm-summary', role: 'status' });
  private readonly doubts = element('ul', { class: 'slotbook-ExportForm-doubts', tabindex: '0' });
  private readonly alert = element('p', { class: 'slotbook-ExportForm-problem', role: 'alert' });

  constructor(
    private readonly subject: ExportSubject,
    private readonly first: ExportChoice,
    private readonly trans: TranslationBundle
  ) {
    super();
    const { name, options } = first;
    const formats = {
      html: trans.__('Web page (.html)'),
      ipynb: trans.__('Notebook (.ipynb)'),
      py: trans.__('Script (.py)')
    };
    const code = { show: trans.__('Shown'), fold: trans.__('Folded'), omit: trans.__('Left out') };
    const coda = {
      strip: trans.__('Left out'),
      toEnd: trans.__('Left out, with all that follows it'),
      keep: trans.__('Kept, this time only')
    };
    const dates = {
      '': trans.__('None'),
      run: trans.__('The day of the run'),
      today: trans.__('The day of the export'),
      typed: trans.__('This text:')
    };
    const pages = {
      '': trans.__('The reader’s own'),
      ...Object.fromEntries(PAGES.map(page => [page, page.replace('letter', 'Letter')]))
    };
    const { date = '' } = options;
    const isTyped = !['', 'run', 'today'].includes(date);
    const own = { placeholder: trans.__('The notebook’s own') };
    const controls = (this.controls = {
      format: select(formats, exportFormat(name)),
      name: textBox(name, { spellcheck: 'false' }),
      title: textBox(options.title, own),
      subtitle: textBox(options.subtitle),
      author: textBox(options.author),
      dating: select(dates, isTyped ? 'typed' : date),
      date: textBox(isTyped ? date : '', { 'aria-label': trans.__('Text of the date') }),
      code: select(code, options.code ?? 'show'),
      coda: select(coda, options.keepCoda ? 'keep' : options.codaToEnd ? 'toEnd' : 'strip'),
      view: select({ [options.view ?? '']: '' }, options.view ?? ''),
      page: select(pages, knownPage(options.page ?? '') ?? ''),
      contents: checkbox(options.contents ?? true),
      shownBinsOnly: checkbox(options.shownBinsOnly),
      trust: checkbox(options.trust)
    });
    this.editor = new ViewsEditor(options.views ?? [], trans, () => this.refresh());
    this.viewField = field(trans.__('Export'), controls.view);
    controls.dating.setAttribute('aria-label', trans.__('Date'));
    const dating = element(
      'div',
      { class: 'slotbook-ExportForm-row' },
      controls.dating,
      controls.date
    );
    const titleBlock = [
      field(trans.__('Title'), controls.title),
      field(trans.__('Subtitle'), controls.subtitle),
      field(trans.__('Author'), controls.author),
      field(trans.__('Date'), dating, 'div')
    ];
    const contents = flag(controls.contents, trans.__('Table of contents'));
    const trust = flag(
      controls.trust,
      trans.__('Trust the outputs'),
      trans.__('Their scripts run in sandboxed frames, and may use the network.')
    );
    const paper = field(trans.__('Paper'), controls.page);
    this.pageOnly = [...titleBlock, paper, contents, trust];

    this.node.append(
      element(
        'div',
        { class: 'slotbook-ExportForm' },
        this.alert,
        this.doubts,
        this.summary,
        field(trans.__('Format'), controls.format),
        field(trans.__('File'), controls.name),
        ...titleBlock,
        field(trans.__('Code'), controls.code),
        field(trans.__('Coda'), controls.coda),
        field(trans.__('Views'), this.editor.node, 'div'),
        this.viewField,
        paper,
        contents,
        flag(
          controls.shownBinsOnly,
          trans.__('Only the histogram bins shown'),
          trans.__('Finer bins let readers explore, but can reveal rare values.')
        ),
        trust
      )
    );
    this.node.addEventListener('input', ({ target }) => this.onInput(target));
    this.refresh();
  }

  getValue(): ExportChoice {
    const { name, format, title, code, coda, view, contents, shownBinsOnly, trust } = this.controls;
    const { subtitle, author, dating, date } = this.controls;
    const { views } = this.editor;
    const typed = name.value.trim();
    const keepCoda = coda.value === 'keep';
    // What is left at its default stays undefined, so that the notebook stores only choices.
    return {
      name: typed.toLowerCase().endsWith(`.${format.value}`) ? typed : `${typed}.${format.value}`,
      options: {
        title: title.value.trim() || undefined,
        subtitle: subtitle.value.trim() || undefined,
        author: author.value.trim() || undefined,
        date: (dating.value === 'typed' ? date.value.trim() : dating.value) || undefined,
        code: code.value === 'show' ? undefined : (code.value as Visibility),
        contents: contents.checked ? undefined : false,
        page: this.controls.page.value || undefined,
        views: views.length ? views : undefined,
        view: view.value || undefined,
        codaToEnd: (keepCoda ? this.first.options.codaToEnd : coda.value === 'toEnd') || undefined,
        shownBinsOnly: shownBinsOnly.checked || undefined,
        keepCoda,
        trust: trust.checked
      }
    };
  }

  showProblem(problem: unknown): void {
    setText(this.alert, messageOf(problem));
  }

  /** Whether the form can be accepted. If not, it says why. */
  validate(): boolean {
    const names = this.editor.views.map(({ name }) => name);
    let problem = '';
    if (/(^|\/)\.\w+$/.test(this.getValue().name)) {
      problem = this.trans.__('Give the file a name.');
    } else if (names.includes('') || new Set(names).size < names.length) {
      problem = this.trans.__('Give each view a name of its own.');
    } else if (this.controls.format.value === 'py' && this.controls.code.value === 'omit') {
      problem = this.trans.__(
        'A script needs its code. Set Code to Shown, or choose another format.'
      );
    }
    this.showProblem(problem);
    return !problem;
  }

  private onInput(target: EventTarget | null): void {
    const { name, format } = this.controls;
    const extension = /\.(html|ipynb|py)$/i;
    if (target === format) {
      // The notebook's own name belongs to the notebook, and to a script that is paired with it.
      const stem = name.value.trim().replace(extension, '');
      const isOwn = format.value !== 'html' && name.value === this.first.name;
      name.value = `${stem}${isOwn && !stem.endsWith('-report') ? '-report' : ''}.${format.value}`;
    } else if (target === name && extension.test(name.value)) {
      format.value = exportFormat(name.value);
    }
    this.refresh();
  }

  private refresh(): void {
    const { view, format, dating, date } = this.controls;
    const names = this.editor.views.flatMap(({ name }) => name || []);
    const chosen = names.includes(view.value) ? view.value : '';
    view.replaceChildren(
      new Option(this.trans.__('All views'), ''),
      ...names.map(name => new Option(this.trans.__('Only %1', name), name))
    );
    view.value = chosen;
    this.viewField.hidden = names.length < 2;
    this.pageOnly.forEach(node => (node.hidden = format.value !== 'html'));
    date.hidden = dating.value !== 'typed';
    const { cells, isRunning } = this.subject;
    const choice = this.getValue();
    const selection = selectCells(cells, choice.options);
    const doubts = [
      ...runWarnings(cells, choice, isRunning, this.trans),
      ...doubtsOf(this.subject, selection, choice.options)
    ];
    this.doubts.replaceChildren(
      ...doubts.map(doubt => element('li', {}, describeWarning(doubt, this.trans)))
    );
    setText(this.summary, describeSelection(selection, this.trans));
  }
}
