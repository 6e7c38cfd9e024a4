/** What `update` makes of one notebook, worked out before any file is written. */
import path from 'node:path';
import { listing, quoted, SlotbookError } from '../../core/errors.js';
import { section } from '../../core/notebook/metadata.js';
import type { Notebook } from '../../core/notebook/types.js';
import { cautionText } from '../../core/revision/cautions.js';
import { listFills, restoreTemplate, type Fill } from '../../core/revision/fills.js';
import { countEarlier, forgetEarlier } from '../../core/revision/forgetting.js';
import { reviseNotebook } from '../../core/revision/outcome.js';
import { planRevision, type Conflict } from '../../core/revision/plan.js';
import { bareName } from '../../core/revision/record-versions.js';
import { readRecord, type NotebookRecord } from '../../core/revision/record.js';
import { carryInputs, isBehind, withGiven } from '../../core/revision/updating.js';
import type { FilledTemplate, Inputs } from '../../core/template/index.js';
import { fileSource } from '../files/template-source.js';
import { fillFromFiles, givenInputs, type GivenValues } from './inputs.js';
import type { UpdateOptions } from './options.js';
import type { Found, TemplateFinder } from './template-finder.js';

export type UpdateRequest = UpdateOptions & GivenValues;

export interface Update {
  notebook: Notebook;
  /** The templates that it was behind. */
  behind: string[];
  /** How many cells change. */
  changed: number;
  warnings: string[];
  /** The fills that have new values or a new template. */
  revised: FilledTemplate[];
}

/** An edit conflicts with an update, and no choice was given. */
export class ConflictError extends SlotbookError {
  override name = 'ConflictError';

  constructor(readonly conflicts: readonly Conflict[]) {
    super(spell => {
      const heading = `Your edits conflict with the update. Add ${spell('conflicts', 'keep')} or replace.`;
      return listing(heading, conflicts.map(conflictText), 10);
    });
  }
}

function conflictText({ index, reason, mine, theirs }: Conflict): string {
  const [yours, next] = [mine, theirs].map(lines => quoted(lines.join('\n')));
  const texts = {
    lines: `you have ${yours} where the update has ${next}`,
    edited: 'the update removes this cell, which you have edited',
    notes: `the update removes the heading ${yours}, which has your cells below it`
  };
  return `cell ${index + 1}: ${texts[reason]}`;
}

function stateOf({ cells, metadata }: Notebook) {
  const slotbook = section(metadata, 'slotbook');
  const record = readRecord(slotbook);
  return { cells, slotbook, record: record!, fills: record ? listFills(cells, record) : [] };
}

export const hasFills = (notebook: Notebook): boolean => stateOf(notebook).fills.length > 0;

/** With cells of several templates, the option `template` stands for those that have its name. */
async function templatesOf(
  record: NotebookRecord,
  fills: readonly Fill[],
  folder: string,
  request: UpdateRequest,
  finder: TemplateFinder
): Promise<Found[]> {
  const named = request.template === undefined ? undefined : await finder.open(request.template);
  const names = fills.map(({ template }) => record.templates[template]?.fileName);
  const isNamed = (at: number) =>
    named && (new Set(names).size === 1 || names[at] === bareName(named.template.fileName));
  if (named && !names.some((_, at) => isNamed(at))) {
    const known = [...new Set(names)].join(', ');
    throw new SlotbookError(
      spell => `${spell('template')} must have the name of one of its templates: ${known}.`
    );
  }
  return Promise.all(
    fills.map(async (fill, at) => {
      if (request.keepTemplate) {
        return { name: names[at], template: restoreTemplate(record, fill.template) };
      }
      return isNamed(at) ? named! : finder.find(record, fill, folder);
    })
  );
}

/** A value goes to each template that has its slot. One that none has is left to be refused. */
async function inputsFor(found: readonly Found[], request: UpdateRequest): Promise<Inputs[]> {
  const has = ({ template }: Found, name: string) =>
    template.slots.some(slot => slot.name === name.replace(/\..*/, ''));
  return Promise.all(
    found.map(async own => {
      const entries = Object.entries(await givenInputs(own.template, request));
      return Object.fromEntries(
        entries.filter(([name]) => has(own, name) || !found.some(other => has(other, name)))
      );
    })
  );
}

/** Updates each fill of the notebook that is read from `file` and is to be written to `output`. */
export async function planUpdate(
  original: Notebook,
  { file, output }: { file: string; output: string },
  request: UpdateRequest,
  finder: TemplateFinder
): Promise<Update> {
  const folder = path.dirname(file);
  const { record, fills } = stateOf(original);
  const found = await templatesOf(record, fills, folder, request, finder);
  const given = await inputsFor(found, request);
  const update: Update = { notebook: original, behind: [], changed: 0, warnings: [], revised: [] };
  const warn = (message: string) => update.warnings.push(message);
  const isMoved = path.resolve(folder) !== path.resolve(path.dirname(output));

  for (const [at, { name, template }] of found.entries()) {
    const { fills: present, ...now } = stateOf(update.notebook);
    const state = { ...now, fill: present.find(({ id }) => id === fills[at].id)! };
    const behind = await isBehind(state, template);
    update.behind.push(...(behind ? [name] : []));
    const isAsked = Object.keys(given[at]).length > 0 || request.template !== undefined || isMoved;
    if (request.check || !(behind || isAsked)) {
      continue;
    }
    const { inputs, dropped } = carryInputs(state.record, state.fill, template);
    dropped.forEach(slot => warn(`${name} no longer has the slot ${slot}.`));
    const cwd = request.cwd ?? folder;
    const revised = await fillFromFiles(
      template,
      withGiven(template, inputs, given[at]),
      cwd,
      warn
    );
    update.revised.push(revised);
    const { source } = state.fill;
    const way = fileSource(name, output);
    const kept = request.keepTemplate ? source : { ...source, relative: way.relative };
    const plan = await planRevision({
      ...state,
      fill: { ...state.fill, source: request.template === undefined ? kept : way },
      revised,
      format: async notebook => notebook
    });
    if (plan.conflicts.length > 0 && !request.conflicts) {
      throw new ConflictError(plan.conflicts);
    }
    const revision = plan.decide(plan.conflicts.map(() => request.conflicts!));
    const choice = request.conflicts === 'keep' ? 'Yours is kept.' : 'Yours is replaced.';
    plan.conflicts.forEach(conflict => warn(`${conflictText(conflict)}. ${choice}`));
    revision.cautions.forEach(caution => warn(cautionText(caution)));
    const skipped = plan.changes.filter(({ kind }) => kind === 'skipped');
    skipped.forEach(({ before }) =>
      warn(`the cell ${quoted(before)} would change, but the notebook no longer has it.`)
    );
    update.changed += plan.changes.length - skipped.length;
    update.notebook = reviseNotebook(update.notebook, revision);
  }

  const last = stateOf(update.notebook);
  if (request.forget && countEarlier(last.cells, last.record) > 0) {
    const revision = forgetEarlier(last.cells, last.slotbook, last.record);
    revision.cautions.forEach(caution => warn(cautionText(caution)));
    update.notebook = reviseNotebook(update.notebook, revision);
  }
  return {
    ...update,
    behind: [...new Set(update.behind)],
    warnings: [...new Set(update.warnings)]
  };
}
