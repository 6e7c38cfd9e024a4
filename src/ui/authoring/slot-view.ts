import type { TranslationBundle } from '@jupyterlab/translation';
import { closeIcon } from '@jupyterlab/ui-components';
import { proposeColumn } from '../../core/authoring/proposals.js';
import { excerptOf, type MarkedSlot, type ValueUse } from '../../core/authoring/uses.js';
import type { SlotType } from '../../core/template/types.js';
import { checkbox, element, setText, uniqueId } from '../dom.js';
import { iconButton } from '../templates/buttons.js';
import type { Marking } from './marking.js';

/** One marked value: its slot's name and type, and its uses. */
export class SlotView {
  readonly node: HTMLElement;
  readonly name: HTMLInputElement;
  private readonly problem = element('p', {
    class: 'slotbook-SaveTemplate-problem',
    id: uniqueId()
  });
  private readonly summary = element('summary');
  private readonly uses: ValueUse[];

  constructor(
    private readonly marking: Marking,
    readonly slot: MarkedSlot,
    private readonly trans: TranslationBundle,
    { onRename, onRemove }: { onRename(): void; onRemove(): void }
  ) {
    this.uses = marking.uses.filter(use => marking.slots[use.value] === slot);
    this.name = element('input', {
      type: 'text',
      spellcheck: 'false',
      'aria-label': trans.__('Slot name'),
      'aria-describedby': this.problem.id
    });
    this.name.value = slot.name;
    this.name.addEventListener('input', () => {
      slot.name = this.name.value.trim();
      onRename();
    });

    const options = marking
      .typesOf(slot)
      .map(type => new Option(type, type, false, type === slot.type));
    const type = element('select', { 'aria-label': trans.__('Type') }, ...options);
    const column = element('input', { type: 'text', spellcheck: 'false' });
    column.value = slot.column ?? '';
    column.addEventListener('input', () => (slot.column = column.value));
    const columnField = element(
      'label',
      { class: 'slotbook-SaveTemplate-field' },
      trans.__('Column that has such values'),
      column
    );
    const showColumn = () => (columnField.hidden = slot.type !== 'value' && slot.type !== 'list');
    type.addEventListener('change', () => {
      if (type.value === 'value') {
        column.value = slot.column ??= proposeColumn(marking.cells, slot);
      }
      slot.type = type.value as SlotType;
      showColumn();
    });
    showColumn();
    const keep = checkbox(slot.keepDefault, checked => (slot.keepDefault = checked));

    const list = element('ul');
    this.uses.forEach(use => list.append(this.useView(use)));
    const details = element('details', {}, this.summary, list);
    details.open = this.uses.some(use => use.obstacle);
    this.node = element(
      'div',
      { class: 'slotbook-SaveTemplate-slot', role: 'group', 'aria-label': slot.text },
      element(
        'div',
        { class: 'slotbook-SaveTemplate-row' },
        this.name,
        type,
        iconButton(trans.__('Remove slot'), onRemove, closeIcon)
      ),
      this.problem,
      columnField,
      element(
        'label',
        {},
        keep,
        element('span', {}, trans.__('Keep as the default:'), ' ', element('code', {}, slot.text))
      ),
      details
    );
    this.refresh();
  }

  refresh(): void {
    const problem = this.marking.problemWith(this.slot);
    const chosen = this.uses.filter(use => this.marking.isChosen(use)).length;
    const total = this.uses.length;
    setText(this.problem, problem ?? '');
    this.name.setAttribute('aria-invalid', String(problem !== undefined));
    setText(
      this.summary,
      chosen === total
        ? this.trans._n('%1 use', '%1 uses', total)
        : this.trans.__('%1 of %2 uses', chosen, total)
    );
  }

  private useView(use: ValueUse): HTMLElement {
    const { marking, trans } = this;
    const [before, text, after] = excerptOf(marking.cells, use);
    const box = checkbox(marking.isChosen(use), checked => marking.choose(use, checked));
    box.disabled = use.obstacle !== undefined;
    const reasons = {
      word: trans.__(
        'It stays, since a slot cannot be part of this word. Mark the longer text instead.'
      ),
      spelling: trans.__('It stays, since a slot would write it differently here.')
    };
    const excerpt = element('code', {}, before, element('mark', {}, text), after);
    return element(
      'li',
      {},
      element(
        'label',
        {},
        box,
        element('span', {}, trans.__('Cell %1:', use.cell + 1), ' ', excerpt)
      ),
      use.obstacle && element('p', { class: 'slotbook-SaveTemplate-hint' }, reasons[use.obstacle])
    );
  }
}
