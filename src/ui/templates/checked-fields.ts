import { Debouncer } from '@lumino/polling';
import { only, SlotbookError } from '../../core/errors.js';
import { isSameJson } from '../../core/json/values.js';
import {
  type FilledTemplate,
  fillTemplate,
  type Inputs,
  type NotebookTemplate,
  settleInputs,
  type ValueProblem
} from '../../core/template/index.js';
import type { FormContext } from './controls/control.js';
import { FieldSet } from './fields.js';

/** Files are looked at after this pause in typing, in milliseconds. */
const INSPECTION_PAUSE = 300;

export interface CheckedFieldsOptions extends FormContext {
  template: NotebookTemplate;
  inputs: Inputs;
  /** Called after each edit by the user. */
  changed(): void;
  /** Called when the files have told more about the values. */
  checked(): void;
}

/** What the data files said of one set of inputs. */
interface Verdict {
  typed: Inputs;
  inputs: Inputs;
  problems: readonly ValueProblem[];
}

/** A template's fields, held to the template at each keystroke and to the data files after a pause. */
export class CheckedFields {
  readonly set: FieldSet;

  constructor(private readonly options: CheckedFieldsOptions) {
    this.set = new FieldSet(options.template, options.inputs, {
      ...options,
      changed: () => {
        void this._inspection.invoke();
        options.changed();
      }
    });
    void this._inspection.invoke();
  }

  /** Shows the problems beside their fields, and gives the cells as far as they can be filled. */
  draft(): FilledTemplate {
    const typed = this.set.inputs;
    const { typed: before, inputs: settled, problems } = this._verdict;
    const stands = (name: string | number) => isSameJson(typed[name], before[name]);
    const respelt = Object.entries(settled).filter(([name]) => stands(name));
    const inputs = { ...typed, ...Object.fromEntries(respelt) };
    const draft = fillTemplate(this.options.template, inputs, { draft: true });
    const all = [...draft.problems, ...problems.filter(({ path }) => stands(path[0]))];
    this.set.showProblems(all, this._attempted);
    return draft;
  }

  /** For fields with no preview. Cells that pass a limit are for whoever fills them to report. */
  showProblems(): void {
    try {
      this.draft();
    } catch (error) {
      only(SlotbookError, error);
    }
  }

  /** Looks again at the files that the values name. */
  async inspect(): Promise<void> {
    // What cannot be checked now is explained when an action asks again.
    await this.check().catch(() => undefined);
  }

  /** The inputs as the data files spell them, or else undefined with the focus on a problem. */
  async validate(): Promise<Inputs | undefined> {
    this._attempted = true;
    // A value that is plainly wrong need not wait for a large file.
    if (this.draft().problems.length && this.set.focusProblem()) {
      return undefined;
    }
    let verdict: Verdict;
    do {
      verdict = await this.check();
    } while (!isSameJson(verdict.typed, this.set.inputs));
    this._verdict = verdict;
    this.draft();
    return this._inspection.isDisposed || this.set.focusProblem() ? undefined : verdict.inputs;
  }

  dispose(): void {
    this._inspection.dispose();
    this.set.dispose();
  }

  private async check(): Promise<Verdict> {
    const { template, files, folder, signal, checked } = this.options;
    const typed = this.set.inputs;
    const asked = ++this._checks;
    const settling = settleInputs(template, typed, files.lookup(folder(), signal)).then(settled => {
      const verdict = { typed, ...settled };
      if (asked === this._checks && !this._inspection.isDisposed) {
        const news = !isSameJson(verdict, this._verdict);
        this._verdict = verdict;
        if (news) {
          checked();
        }
      }
      return verdict;
    });
    return (await Promise.all([settling, this.set.inspect()]))[0];
  }

  private readonly _inspection = new Debouncer(() => void this.inspect(), INSPECTION_PAUSE);
  private _verdict: Verdict = { typed: {}, inputs: {}, problems: [] };
  private _checks = 0;
  private _attempted = false;
}
