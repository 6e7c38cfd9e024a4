import type { TranslationBundle } from '@jupyterlab/translation';
import { Widget } from '@lumino/widgets';
import type { TemplateDraft } from '../../core/authoring/template.js';
import type { CellSource } from '../../core/authoring/uses.js';
import { element, setText, uniqueId } from '../dom.js';
import { formButton } from '../templates/buttons.js';
import { CellsView } from './cells-view.js';
import { Marking } from './marking.js';
import { SlotView } from './slot-view.js';

/** What Save as Template asks: where to save, and which values become slots. */
export class SaveForm extends Widget {
  /** The field in which Enter marks a value instead of saving. */
  readonly valueBox = element('input', { type: 'text', spellcheck: 'false' });
  private readonly marking: Marking;
  private readonly cells: CellsView;
  private readonly boxes: Record<'title' | 'fileName' | 'description', HTMLInputElement>;
  private readonly slotList = element('div', { class: 'slotbook-SaveTemplate-slots' });
  private readonly problem = element('p', {
    class: 'slotbook-SaveTemplate-problem',
    role: 'alert'
  });
  private readonly question = element('div', {
    class: 'slotbook-SaveTemplate-caution slotbook-SaveTemplate-row',
    role: 'alert'
  });
  private views: SlotView[] = [];

  constructor(
    cells: readonly CellSource[],
    draft: TemplateDraft,
    /** What to say of a template's path, if the sidebar will not list it. */
    unlisted: (path: string) => string,
    private readonly trans: TranslationBundle
  ) {
    super();
    this.addClass('slotbook-SaveTemplate');
    this.marking = new Marking(cells);
    this.cells = new CellsView(this.marking, trans.__('Notebook'), literal => this.mark(literal));

    const box = (value: string) => Object.assign(element('input', { type: 'text' }), { value });
    this.boxes = {
      title: box(draft.title),
      fileName: box(draft.fileName),
      description: box(draft.description)
    };
    const field = (label: string, input: HTMLElement) =>
      element('label', { class: 'slotbook-SaveTemplate-field' }, label, input);

    const where = element('p', { class: 'slotbook-SaveTemplate-caution', role: 'status' });
    const showWhere = () => setText(where, unlisted(this.boxes.fileName.value.trim()));
    this.boxes.fileName.addEventListener('input', showWhere);
    showWhere();

    const suggestions = element('datalist', { id: uniqueId() });
    this.cells.suggestions.forEach(text => suggestions.append(new Option(text)));
    this.valueBox.setAttribute('list', suggestions.id);
    const mark = formButton(trans.__('Mark'), () => this.markTyped());
    this.cells.node.addEventListener('pointerup', () => {
      this.valueBox.value = this.cells.selection || this.valueBox.value;
    });

    const hint = trans.__(
      'Click a value in the notebook, or select or type any text and mark it. All its uses become one slot.'
    );
    this.node.append(
      element(
        'div',
        { class: 'slotbook-SaveTemplate-file' },
        field(trans.__('Title'), this.boxes.title),
        field(trans.__('File (.py or .ipynb)'), this.boxes.fileName),
        field(trans.__('Description'), this.boxes.description)
      ),
      where,
      element('p', { class: 'slotbook-SaveTemplate-hint' }, hint),
      element(
        'div',
        { class: 'slotbook-SaveTemplate-panes' },
        this.cells.node,
        element(
          'div',
          { class: 'slotbook-SaveTemplate-side' },
          element(
            'div',
            { class: 'slotbook-SaveTemplate-row' },
            field(trans.__('Value'), this.valueBox),
            mark,
            suggestions
          ),
          this.slotList
        )
      ),
      this.problem,
      this.question
    );
    this.marking.changed.connect(
      (_, change) => (change === 'slots' ? this.renderSlots() : this.refresh()),
      this
    );
    this.marking.setSlots([...draft.slots]);
  }

  get draft(): TemplateDraft {
    const { title, fileName, description } = this.boxes;
    return {
      title: title.value.trim(),
      fileName: fileName.value.trim(),
      description: description.value.trim(),
      slots: this.marking.slots,
      uses: this.marking.chosen
    };
  }

  /** Asks in place, since a second dialog would wait for this one. Asking again takes the question back. */
  askToDiscard(discard: () => void): void {
    const { question, trans } = this;
    const resume = () => {
      question.replaceChildren();
      this.valueBox.focus();
    };
    if (question.hasChildNodes()) {
      return resume();
    }
    const keep = formButton(trans.__('Keep Marking'), resume);
    const text = trans._n(
      'Close, and discard your mark?',
      'Close, and discard your %1 marks?',
      this.marking.slots.length
    );
    question.append(element('span', {}, text), keep, formButton(trans.__('Discard'), discard));
    keep.focus();
  }

  showProblem(message: string): void {
    setText(this.problem, message);
    if (message) {
      this.problem.scrollIntoView({ block: 'nearest' });
    }
  }

  markTyped(): void {
    if (this.mark(this.valueBox.value)) {
      this.valueBox.value = '';
    }
  }

  /** Marks a value and offers its name for editing. */
  mark(text: string): boolean {
    const slot = text.trim() === '' ? undefined : this.marking.mark(text);
    const name = this.views.find(view => view.slot === slot)?.name;
    this.showProblem(
      slot || text.trim() === '' ? '' : this.trans.__('The notebook has no value %1.', text)
    );
    (name ?? this.valueBox).focus();
    name?.select();
    return slot !== undefined;
  }

  private renderSlots(): void {
    const { marking } = this;
    this.views = marking.slots.map(slot => {
      const onRemove = () => {
        marking.setSlots(marking.slots.filter(other => other !== slot));
        this.valueBox.focus();
      };
      return new SlotView(marking, slot, this.trans, { onRename: () => this.refresh(), onRemove });
    });
    const empty = element(
      'p',
      { class: 'slotbook-SaveTemplate-hint' },
      this.trans.__('No value is marked yet.')
    );
    this.slotList.replaceChildren(
      ...(this.views.length ? this.views.map(({ node }) => node) : [empty])
    );
    this.refresh();
  }

  private refresh(): void {
    this.showProblem('');
    this.views.forEach(view => view.refresh());
    this.cells.render();
  }
}
