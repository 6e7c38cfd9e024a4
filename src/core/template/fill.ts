import { newNotebook, type CellContent } from '../notebook/convert.js';
import { MAX_NOTEBOOK_BYTES } from '../notebook/ipynb.js';
import { isRecord } from '../notebook/json.js';
import { applyWritings, Refusal, replace, type Writing } from '../python/edits.js';
import { Float, repr } from '../python/literal.js';
import { readConstant } from '../python/constants.js';
import { didYouMean } from '../suggestion.js';
import { placeOf, type Place, type TemplateCell } from './body.js';
import { TemplateError, templateError } from './errors.js';
import { writeBlank, writeValue } from './fill-cell.js';
import { inputsFromValues } from './input-sources.js';
import { checkBounds, inputText, isBlank, parseJson, readOrDefault, type Value } from './inputs.js';
import { isAlone, type Site } from './sites.js';
import type {
  FilledTemplate,
  Input,
  InputProblem,
  Inputs,
  Mark,
  NotebookTemplate,
  Slot,
  TemplateProblem
} from './types.js';
import { commentLines, writeBlock } from './writing.js';

/** Templates that each use another twice would double at every level. */
const USE_LIMIT = 100_000;

interface FilledCell extends CellContent {
  source: string;
  marks: Mark[];
  origin: string;
}

/** What a slot comes to. `kept` leaves the template's text, and `open` does so for a problem. */
type Filling = Value | FilledCell[] | 'blank' | 'kept' | 'open';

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
  inputs: Inputs,
  { draft = false } = {}
): FilledTemplate {
  const filler = new Filler();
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
  private uses = 0;
  private size = 0;

  fill(scope: Scope, inputs: Inputs): FilledCell[] {
    const { template } = scope;
    if (++this.uses > USE_LIMIT) {
      throw templateError(`Nested templates are used more than the limit of ${USE_LIMIT} times.`, {
        fileName: template.fileName
      });
    }
    const slots = new Map(template.slots.map(slot => [slot.name, slot]));
    Object.keys(inputs)
      .filter(name => !slots.has(name))
      .forEach((name, index) => {
        const hint = index < 20 ? didYouMean(name, slots.keys()) : '';
        this.report(scope, { name, label: name }, `is not a slot of this template.${hint}`, {});
      });
    const fillings = new Map(
      template.slots.map(slot => [
        slot.name,
        this.read(scope, slot, Object.hasOwn(inputs, slot.name) ? inputs[slot.name] : undefined)
      ])
    );
    const refused = new Set<string>();
    return template.body.cells.flatMap((cell, index) => {
      const [first] = cell.sites;
      const nested = cell.sites.length === 1 && fillings.get(first.name);
      if (Array.isArray(nested) && cell.source.trim() === first.name) {
        return nested.map(each => ({ ...each, origin: `${index}/${each.origin}` }));
      }
      const filled = this.fillCell(scope, cell, slots, fillings, refused);
      const emptied = cell.sites.length > 0 && filled.source.trim() === '';
      return emptied ? [] : [{ ...filled, origin: String(index) }];
    });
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
      let writing: Writing | undefined;
      try {
        writing = filling === 'open' ? undefined : write(scope.template, cell, site, slot, filling);
      } catch (error) {
        if (!refused.has(slot.name) || !(error instanceof Refusal)) {
          this.refuse(scope, slot, error, placeOf(cell, site.from));
        }
        refused.add(slot.name);
      }
      this.size += writing?.[0].insert.length ?? 0;
      if (this.size > MAX_NOTEBOOK_BYTES) {
        throw templateError(
          `The result would be over the limit of ${MAX_NOTEBOOK_BYTES / 1e6} MB for a notebook.`,
          { fileName: scope.template.fileName }
        );
      }
      written.push({
        writing: writing ?? replace(site, cell.source.slice(site.from, site.to)),
        slot: site.name,
        filled: !!writing
      });
    }
    this.size += cell.source.length;
    const { text, spans } = applyWritings(
      cell.source,
      written.map(({ writing }) => writing)
    );
    const marks = written
      .map(({ slot, filled }, index) => ({ ...spans[index], slot, filled }))
      .filter(({ from, to }) => from < to);
    const { cell_type, attachments, metadata } = cell;
    return { cell_type, source: text, metadata: structuredClone(metadata), attachments, marks };
  }

  private refuse(scope: Scope, slot: Slot, error: unknown, place: Place): void {
    if (!(error instanceof Refusal)) {
      throw error;
    }
    this.report(scope, slot, `${error.message}.`, place);
  }

  private report(
    { template, path }: Scope,
    { name, label }: Pick<Slot, 'name' | 'label'>,
    reason: string,
    place: Place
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
  filling: Value | FilledCell[] | 'blank'
): Writing {
  if (filling === 'blank') {
    return writeBlank(cell, site);
  }
  if (Array.isArray(filling)) {
    return writeCells(cell, site, filling);
  }
  if (!template.body.preset) {
    return writeValue(cell, site, slot, filling);
  }
  // A parameter that was a float stays one, and one that keeps its value keeps its spelling.
  const own = cell.source.slice(site.from, site.to);
  const constant = readConstant(own);
  const whole =
    constant instanceof Float && slot.type === 'number' && typeof filling.value === 'number';
  const value = whole ? new Float(filling.value as number) : filling.value;
  const same =
    filling.type !== 'expression' && constant !== undefined && repr(constant) === repr(value);
  return same ? replace(site, own) : writeValue(cell, site, slot, { ...filling, value });
}

/** A nested template that shares its cell: its code as a block, and its prose as comments. */
function writeCells(cell: TemplateCell, site: Site, nested: FilledCell[]): Writing {
  const isStatement =
    site.context.kind === 'code' && site.context.statement && cell.lines.opens(site.from);
  if (isStatement) {
    if (nested.some(each => each.cell_type === 'code' && /^\s*%%/.test(each.source))) {
      throw new Refusal('has a cell magic, so it must stand alone in its cell');
    }
    const asComment = (text: string) =>
      commentLines(text)
        .map(line => `# ${line}`.trimEnd())
        .join('\n');
    const code = nested
      .map(each => (each.cell_type === 'code' ? each.source : asComment(each.source)))
      .join('\n');
    return nested.length ? writeBlock(cell, site, code) : writeBlank(cell, site);
  }
  if (
    cell.cell_type === 'markdown' &&
    isAlone(cell, site) &&
    nested.every(each => each.cell_type === 'markdown')
  ) {
    return replace(site, nested.map(each => each.source).join('\n\n'));
  }
  throw new Refusal('is a template, so it must stand alone in its cell or on a line of code');
}

/** The inputs of each use of a nested template. Text is JSON, as in a file of values. */
function usesOf(template: NotebookTemplate, slot: Slot, input: Input | undefined): Inputs[] {
  const nested = template.nested.get(slot.name);
  if (!nested) {
    throw new Refusal(`needs the template ${slot.template}, which resolveTemplate has not loaded`);
  }
  let uses: Inputs[] = slot.repeat ? [] : [{}];
  if (Array.isArray(input) && input.every(isRecord)) {
    uses = input;
  } else if (!isBlank(slot, input)) {
    const values = [parseJson(inputText(input))].flat();
    if (!values.every(isRecord)) {
      throw new Refusal('is a template, and takes JSON: a mapping of its slots, or a list of them');
    }
    uses = values.map(use => inputsFromValues(nested, use));
  }
  checkBounds(
    { min: slot.min ?? (slot.required ? 1 : 0), max: slot.repeat ? slot.max : 1 },
    uses.length,
    'use(s)'
  );
  return uses;
}
