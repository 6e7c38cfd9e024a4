/** Notebooks to revise, and what users do to them. */
import { listFills, restoreTemplate } from '../../../src/core/revision/fills.js';
import { reviseNotebook } from '../../../src/core/revision/outcome.js';
import { planRevision } from '../../../src/core/revision/plan.js';
import { addRecord, readRecord } from '../../../src/core/revision/record.js';
import { carryInputs } from '../../../src/core/revision/updating.js';
import { fillTemplate, readTemplate, resolveTemplate } from '../../../src/core/template/index.js';

export const unformatted = async (notebook: any) => notebook;
export const sources = (notebook: any): string[] => notebook.cells.map((cell: any) => cell.source);
export const recordIn = (notebook: any) => readRecord(notebook.metadata.slotbook)!;
export const fillsOf = (notebook: any) => listFills(notebook.cells, recordIn(notebook));

export const stateOf = (notebook: any, which = 0) => ({
  cells: notebook.cells,
  slotbook: notebook.metadata.slotbook,
  record: recordIn(notebook),
  fill: fillsOf(notebook)[which]
});

/** A cell that starts with `md:` is Markdown, and one that starts with `%%` has that marker. */
function scriptOf(cells: string[], header: object): string {
  const body = cells.map(cell => {
    const [, marker = '', text] = /^(?:%%(.*)\n)?([^]*)$/.exec(cell)!;
    return text.startsWith('md:')
      ? `# %% [markdown]${marker}\n${text.slice(3).replace(/^/gm, '# ')}`
      : `# %%${marker}\n${text}`;
  });
  return `# ---\n# jupyter:\n#   slotbook: ${JSON.stringify(header)}\n# ---\n\n${body.join('\n\n')}\n`;
}

/** A template of these cells. With `part`, its slot PART repeats a template of those. */
export function templateOf(cells: string[], { part, slots, ...header }: any = {}) {
  const all = part ? { ...slots, PART: { template: 'part.py', repeat: true } } : slots;
  const template = readTemplate(scriptOf(cells, { ...header, slots: all }), 'a.py');
  return resolveTemplate(template, async () => ({ fileName: 'part.py', text: scriptOf(part, {}) }));
}

export const madeOf = (template: any, inputs: any = {}): any =>
  addRecord(fillTemplate(template, inputs));

export const ownCell = (source: string) =>
  source.startsWith('md:')
    ? { cell_type: 'markdown', source: source.slice(3), metadata: {} }
    : { cell_type: 'code', source, metadata: {}, outputs: [], execution_count: null };

/** Merges the cell `at` with the one below, as JupyterLab does: `active` keeps its metadata. */
export function merge({ cells }: any, at: number, active = at): void {
  const source = `${cells[at].source}\n\n${cells[at + 1].source}`;
  cells.splice(at, 2, { ...cells[active], source });
}

/** Splits the cell `at` above its line `line`, as JupyterLab does: both halves keep its metadata. */
export function split({ cells }: any, at: number, line: number): void {
  const lines = cells[at].source.split('\n');
  const halves = [lines.slice(0, line), lines.slice(line)].map(half => ({
    ...structuredClone(cells[at]),
    source: half.join('\n').replace(/^\n+|\n+$/g, '')
  }));
  cells.splice(at, 1, ...halves);
}

/** The notebook with new inputs, or a new `template`, and what was asked and said on the way. */
export async function revise(
  notebook: any,
  inputs: any,
  { choice = 'keep', format = unformatted, which = 0, template }: any = {}
): Promise<any> {
  const state = stateOf(notebook, which);
  const used = template ?? restoreTemplate(state.record, state.fill.template);
  const carried = carryInputs(state.record, state.fill, used).inputs;
  const revised = fillTemplate(used, { ...carried, ...inputs });
  const { changes, conflicts, decide } = await planRevision({ ...state, revised, format });
  const revision = decide(conflicts.map(each => (choice.call ? choice(each) : choice)));
  const stale = revision.steps.flatMap(({ stale }, index) => (stale ? index : []));
  const saved = JSON.parse(JSON.stringify(reviseNotebook(notebook, revision)));
  return { ...saved, conflicts, changes, stale, cautions: revision.cautions };
}
