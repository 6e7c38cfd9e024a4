/** Checks a batch's rows and names their outputs. It touches no file but the data's. */
import { only, SlotbookError } from '../errors.js';
import { fillFileName, namesInPattern } from '../template/fill/file-name.js';
import {
  inputText,
  isAnswerName,
  TemplateError,
  type ColumnLookup,
  type FilledTemplate,
  type Inputs
} from '../template/index.js';
import { holdsSecret, readAmong } from '../template/inputs/defaults.js';
import { didYouMean, nearMatches } from '../text/suggestion.js';
import { fillChecked } from '../run/fill.js';
import type { BatchProblem, BatchRequest, BatchRow, RowResult } from './types.js';

const TYPE_NAMES: Record<string, string> = {
  text: 'text',
  number: 'a number',
  boolean: 'true or false'
};

/** Takes the same time for each row, however many came before. */
export class Planner {
  readonly problems: BatchProblem[] = [];
  readonly warnings = new Set<string>();
  private readonly slots: Set<string>;
  /** The columns that are not slots but are in a file's name. */
  private readonly others: string[];
  private readonly writers = new Map<string, string>();
  /** For each untyped column, the first row of each type that it has had. */
  private readonly types = new Map<string, Map<string, string>>();

  constructor(
    private readonly request: BatchRequest,
    columns: string[],
    private readonly lookup: ColumnLookup
  ) {
    const { template, outputs, skipped = [] } = request;
    const slots = (this.slots = new Set(template.slots.map(({ name }) => name)));
    const named = outputs.flatMap(({ pattern }) => namesInPattern(pattern));
    const unknown = columns.filter(name => !this.isInput(name));
    this.others = unknown.filter(name => named.includes(name));
    for (const name of unknown.filter(each => !named.includes(each) && !skipped.includes(each))) {
      this.problems.push({
        code: nearMatches(name, slots).length ? 'misspelt-column' : 'stray-column',
        column: name,
        message: `The column "${name}" is not a slot.${didYouMean(name, slots)}`
      });
    }
    for (const { pattern } of outputs) {
      for (const name of namesInPattern(pattern)) {
        if (!slots.has(name) && !columns.includes(name)) {
          const message = `{${name}} in ${pattern} is not a slot or a column.${didYouMean(name, [...slots, ...columns])}`;
          this.problems.push({ code: 'pattern', message });
        }
      }
    }
  }

  /** Takes a file for one writer. Names that macOS and Windows take for one are one here. */
  claim(file: string, writer: string): void {
    const key = file
      .replace(/^(?:\.\/)+/, '')
      .normalize('NFC')
      .toLowerCase();
    if (this.writers.has(key)) {
      throw new SlotbookError(`${file} would also be written by ${this.writers.get(key)}.`);
    }
    this.writers.set(key, writer);
  }

  /** Undefined for a row with problems, which are added to `problems`. */
  async plan(row: BatchRow): Promise<{ row: RowResult; filled: FilledTemplate } | undefined> {
    try {
      const filled = await this.fill(row);
      return { row: this.name(row, filled.inputs), filled };
    } catch (error) {
      const cause = error instanceof TemplateError ? undefined : only(SlotbookError, error);
      for (const { message } of cause ? [cause] : (error as TemplateError).problems) {
        this.problems.push({ code: 'row', message, cause, place: row.place });
      }
      return undefined;
    }
  }

  /** A warning for each untyped column whose rows are not all of one type. */
  typeWarnings(): string[] {
    return [...this.types]
      .filter(([, firsts]) => firsts.size > 1)
      .map(([name, firsts]) => {
        const cases = Array.from(firsts, ([type, first]) => `${TYPE_NAMES[type]} at ${first}`);
        return `${name} is ${cases.join(', but ')}. Give the slot a type, or head its column ${name}:text or ${name}:number.`;
      });
  }

  private isInput(name: string): boolean {
    return this.slots.has(name) || isAnswerName(this.request.template, name);
  }

  private async fill({ inputs: given }: BatchRow): Promise<FilledTemplate> {
    const { template, shared, skipped = [] } = this.request;
    const own = Object.entries(given).filter(
      ([name, input]) => input !== undefined && this.isInput(name) && !skipped.includes(name)
    );
    const inputs = { ...shared, ...Object.fromEntries(own) };
    // Missing files are named together, however many rows have one.
    return fillChecked(template, inputs, this.lookup, ({ code, located }) => {
      if (code !== 'no-file') {
        this.warnings.add(located.message);
      }
    });
  }

  private name({ place, inputs: given }: BatchRow, inputs: Inputs): RowResult {
    const { template, outputs: patterns, each } = this.request;
    const extra = Object.fromEntries(this.others.map(name => [name, inputText(given[name])]));
    const values = new Map(Object.entries(extra));
    for (const slot of template.slots.filter(({ name }) => !holdsSecret(template, name))) {
      const reading = readAmong(template, slot, inputs);
      if (reading.state === 'valid') {
        values.set(slot.name, reading.text);
        if (slot.type === 'auto' && Object.hasOwn(given, slot.name) && reading.type in TYPE_NAMES) {
          const firsts = this.types.get(slot.name) ?? new Map<string, string>();
          firsts.set(reading.type, firsts.get(reading.type) ?? `${place} (${reading.python})`);
          this.types.set(slot.name, firsts);
        }
      }
    }
    // A slash in a file of rows is a mistake to mend, but one in the data, as in N/A, is not.
    const options = { strict: each === undefined, extra };
    const outputs = patterns.map(({ pattern, format }) => ({
      path: fillFileName(pattern, template, inputs, options),
      format
    }));
    outputs.forEach(({ path }) => this.claim(path, place));
    const row = { place, inputs, values: Object.fromEntries(values), outputs };
    return { ...row, state: 'waiting', warnings: [] };
  }
}
