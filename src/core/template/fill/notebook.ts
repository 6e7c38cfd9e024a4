import { only } from '../../errors.js';
import { newNotebook } from '../../notebook/convert.js';
import { applyWritings, Refusal, replace, type Writing } from '../../text/edits.js';
import { didYouMean } from '../../text/suggestion.js';
import { placeOf, type FilledCell, type ProblemPlace, type TemplateCell } from '../body.js';
import { SUGGESTIONS, TemplateError } from '../errors.js';
import { isAnswerName } from '../inputs/answers.js';
import { readOrDefault } from '../inputs/reading.js';
import type { SlotValue } from '../inputs/slot-types.js';
import { Budget } from '../limits.js';
import { writeParameter } from '../read/papermill.js';
import type { Site } from '../read/sites.js';
import type {
  FilledTemplate,
  Input,
  InputProblem,
  Inputs,
  NotebookTemplate,
  Slot,
  TemplateProblem
} from '../types.js';
import { fixDates } from '../inputs/fixed-dates.js';
import { usesOf } from '../inputs/uses.js';
import { writeCells } from './nesting.js';
import { writeBlank, writeValue } from './site.js';

/** What a slot comes to. `kept` leaves the template's text, and `open` does so for a problem. */
type Filling = SlotValue | FilledCell[] | 'blank' | 'kept' | 'open';

interface Scope {
  template: NotebookTemplate;
  path: InputProblem['path'];
}

/**
 * Makes a notebook from a template and inputs. It runs no code. Missing, invalid and unknown
 * inputs are all named in one `TemplateError`; a `draft` lists them in `problems` instead, and
 * leaves those slots as they are.
 *
 * @example
 * const { notebook } = fillTemplate(readTemplate('print(REGION)', 'a.py'), { REGION: "O'Hare" });
 * notebook.cells[0].source; // `print("O'Hare")`
 */
export function fillTemplate(
  template: NotebookTemplate,
  given: Inputs,
  { draft = false, today }: { draft?: boolean; today?: string } = {}
): FilledTemplate {
  const inputs = fixDates(template, given, today);
  const filler = new Filler(new Budget(template.fileName));
  const cells = filler.fill({ template, path: [] }, inputs);
  if (filler.problems.length > 0 && !draft) {
    throw new TemplateError(filler.problems.map(({ located }) => located));
  }
  return {
    notebook: newNotebook(cells, structuredClone(template.body.metadata)),
    marks: cells.map(({ marks }) => marks),
    origins: cells.map(({ origin }) => origin),
    problems: filler.problems.map(({ path, message }) => ({ path, message })),
    template,
    inputs
  };
}

class Filler {
  readonly problems: (InputProblem & { located: TemplateProblem })[] = [];

  constructor(private readonly budget: Budget) {}

  fill(scope: Scope, inputs: Inputs): FilledCell[] {
    const { template } = scope;
    const slots = new Map(template.slots.map(slot => [slot.name, slot]));
    Object.keys(inputs)
      .filter(name => !slots.has(name) && !isAnswerName(template, name))
      .forEach((name, index) => {
        const hint = index < SUGGESTIONS ? didYouMean(name, slots.keys()) : '';
        this.report(scope, { name, label: name }, `is not a slot of this template.${hint}`, {});
      });
    const fillings = new Map(
      template.slots.map(slot => [
        slot.name,
        this.read(scope, slot, Object.hasOwn(inputs, slot.name) ? inputs[slot.name] : undefined)
      ])
    );
    const refused = new Set<string>();
    const closing: FilledCell[] = [];
    const cells = template.body.cells.flatMap((cell, index) => {
      const [first] = cell.sites;
      const nested = cell.sites.length === 1 && fillings.get(first.name);
      if (Array.isArray(nested) && cell.source.trim() === first.name) {
        this.budget.nest(nested);
        const brought = nested.map(each => ({ ...each, origin: `${index}/${each.origin}` }));
        // In the middle, a nested template's Coda would take in the cells that follow it.
        brought.filter(each => each.coda === 'whole').forEach(each => closing.push(each));
        return brought.filter(each => each.coda !== 'whole');
      }
      const filled = this.fillCell(scope, cell, slots, fillings, refused);
      const emptied = cell.sites.length > 0 && filled.source.trim() === '';
      return emptied ? [] : [{ ...filled, origin: String(index) }];
    });
    return cells.concat(closing);
  }

  private read(scope: Scope, slot: Slot, input: Input | undefined): Filling {
    const { preset, inferred } = scope.template.body;
    const place = { line: slot.line, cell: slot.cell };
    if (slot.type === 'template') {
      try {
        return usesOf(scope.template, slot, input).flatMap((use, index) => {
          const inner = {
            template: scope.template.nested.get(slot.name)!,
            path: [...scope.path, slot.name, index]
          };
          this.budget.nest([], 1);
          return this.fill(inner, use).map(cell => ({
            ...cell,
            origin: `${index}/${cell.origin}`
          }));
        });
      } catch (error) {
        this.refuse(scope, slot, error, place);
        return 'open';
      }
    }
    const reading = readOrDefault(slot, input);
    if (reading.state === 'invalid') {
      this.report(scope, slot, `${reading.reason}.`, place);
      return 'open';
    }
    return reading.state === 'valid' ? reading : inferred || preset ? 'kept' : 'blank';
  }

  private fillCell(
    scope: Scope,
    cell: TemplateCell,
    slots: Map<string, Slot>,
    fillings: Map<string, Filling>,
    refused: Set<string>
  ) {
    const written: { writing: Writing; slot: string; filled: boolean }[] = [];
    for (const site of cell.sites) {
      const [slot, filling] = [slots.get(site.name)!, fillings.get(site.name)!];
      if (filling === 'kept') {
        continue;
      }
      if (Array.isArray(filling)) {
        this.budget.nest(filling);
      }
      let writing: Writing | undefined;
      try {
        writing = filling === 'open' ? undefined : write(scope.template, cell, site, slot, filling);
      } catch (error) {
        if (!refused.has(slot.name) || !(error instanceof Refusal)) {
          this.refuse(scope, slot, error, placeOf(cell, site.from));
        }
        refused.add(slot.name);
      }
      this.budget.write(writing?.[0].insert ?? '');
      written.push({
        writing: writing ?? replace(site, cell.source.slice(site.from, site.to)),
        slot: site.name,
        filled: !!writing
      });
    }
    this.budget.write(cell.source);
    const { text, spans } = applyWritings(
      cell.source,
      written.map(({ writing }) => writing)
    );
    const marks = written
      .map(({ slot, filled }, index) => ({ ...spans[index], slot, filled }))
      .filter(({ from, to }) => from < to);
    const { cell_type, attachments, metadata, coda } = cell;
    return {
      cell_type,
      coda,
      source: text,
      metadata: structuredClone(metadata),
      attachments,
      marks
    };
  }

  private refuse(scope: Scope, slot: Slot, error: unknown, place: ProblemPlace): void {
    this.report(scope, slot, `${only(Refusal, error).message}.`, place);
  }

  private report(
    { template, path }: Scope,
    { name, label }: Pick<Slot, 'name' | 'label'>,
    reason: string,
    place: ProblemPlace
  ): void {
    const within = path.map(step => (typeof step === 'number' ? `[${step + 1}].` : step)).join('');
    this.problems.push({
      path: [...path, name],
      message: `${label} ${reason}`,
      located: {
        severity: 'error',
        message: `${within}${name} ${reason}`,
        slot: name,
        fileName: template.fileName,
        ...place
      }
    });
  }
}

function write(
  template: NotebookTemplate,
  cell: TemplateCell,
  site: Site,
  slot: Slot,
  filling: SlotValue | FilledCell[] | 'blank'
): Writing {
  if (filling === 'blank') {
    return writeBlank(cell, site);
  }
  if (Array.isArray(filling)) {
    return writeCells(cell, site, filling);
  }
  return (template.body.preset ? writeParameter : writeValue)(cell, site, slot, filling);
}
