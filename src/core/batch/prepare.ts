/** A batch's plan, held against the files that are there. Nothing is written. */
import { only, SlotbookError, UsageError } from '../errors.js';
import type { History } from '../history/history.js';
import { loadBrand, type Brand } from '../report/brand/index.js';
import { Review } from '../review/review.js';
import { missingData } from '../run/data-paths.js';
import { isPage, refuseTogether } from '../run/request.js';
import { cachedLookup, type ColumnLookup, type FilledTemplate } from '../template/index.js';
import { digest } from '../text/digest.js';
import { Batch } from './batch.js';
import type { Job } from './jobs.js';
import { Destination, fixedFolder, type Target } from './destination.js';
import { rowsForEach } from './each.js';
import { baseName } from '../run/files.js';
import { Ingredients } from './ingredients.js';
import { DamagedLedger } from './ledger.js';
import { historyOf } from './periods.js';
import { Planner } from './plan.js';
import type { BatchHost, BatchProblem, BatchRequest, BatchRows, RowResult } from './types.js';

/** Planning pauses this often, which leaves a page time to draw each frame. */
const SLICE_MS = 10;
const INDEX_SERIES = 'index';

export interface Preparation {
  /** The rows that could be planned. */
  rows: RowResult[];
  problems: BatchProblem[];
  warnings: string[];
  /** What is worth knowing and is no fault. */
  notes?: string[];
  /** Absent when there are problems. */
  batch?: Batch;
}

/** `a, b, c and 4 more` */
function some(names: string[]): string {
  const more = names.length > 3 ? ` and ${names.length - 3} more` : '';
  return names.slice(0, 3).join(', ') + more;
}

async function rowsOf(request: BatchRequest, lookup: ColumnLookup): Promise<BatchRows> {
  const { template, rows, each, shared } = request;
  const table = each === undefined ? rows : await rowsForEach(template, each, shared, lookup);
  if (!table?.rows.length) {
    throw new SlotbookError('There are no rows.');
  }
  return table;
}

class Preparer {
  readonly jobs: Job[] = [];
  readonly destinations: Destination[];
  index?: Target;
  private readonly series: string[];
  private readonly kept = { edited: [] as string[], unknown: [] as string[] };
  /** For each `path` slot, its files that are not there. */
  private readonly missing = new Map<string, Set<string>>();
  private replaces = false;

  constructor(
    private readonly request: BatchRequest,
    private readonly host: BatchHost,
    private readonly planner: Planner,
    private readonly ingredients: Ingredients
  ) {
    const byFolder = new Map<string, Destination>();
    const folders = request.outputs.map(({ pattern }) => fixedFolder(pattern));
    this.destinations = folders.map(folder => {
      const key = host.files.resolve(folder);
      byFolder.set(key, byFolder.get(key) ?? new Destination(host, folder, !!request.force));
      return byFolder.get(key)!;
    });
    this.series = request.outputs.map(({ pattern }, i) =>
      digest(pattern.slice(folders[i].length).replaceAll('\\', '/'))
    );
  }

  async open(): Promise<void> {
    for (const destination of new Set(this.destinations)) {
      await this.attempt({ code: 'ledger' }, async () => {
        this.planner.claim(destination.ledgerPath, 'the batch, as its ledger');
        await destination.open();
      });
    }
  }

  async addIndex(path: string): Promise<void> {
    const [destination] = this.destinations;
    const target: Target = { path, format: 'html', destination, series: INDEX_SERIES };
    this.index = target;
    await this.attempt({ code: 'pattern' }, async () => {
      this.planner.claim(path, 'the index');
      if ((await this.exists(path)) && this.request.resume) {
        const verdict = await target.destination.judge(target, async () => true);
        if (verdict !== 'outdated' && verdict !== 'current') {
          const message = `${path} is not the index that this batch wrote. Move it, or choose another name.`;
          throw new SlotbookError(message);
        }
      }
    });
  }

  async add(row: RowResult, filled: FilledTemplate): Promise<void> {
    const { destinations, series } = this;
    const targets = row.outputs.map((output, i) => ({
      ...output,
      destination: destinations[i],
      series: series[i]
    }));
    const job: Job = { row, targets };
    await this.attempt({ code: 'row', place: row.place }, async () => {
      for (const { path } of targets) {
        if (await this.exists(path, row.place)) {
          row.hasOldFile = true;
        }
      }
      if (row.hasOldFile && this.request.resume) {
        await this.resume(job, filled);
      }
      for (const { slot, given } of await missingData(this.host, filled)) {
        this.missing.set(slot.name, (this.missing.get(slot.name) ?? new Set<string>()).add(given));
      }
      this.replaces ||= row.state === 'waiting' && !!row.hasOldFile;
      this.jobs.push(job);
    });
  }

  /** Data that is missing, and files that could be taken for this run's work and are not. */
  async warnings(): Promise<string[]> {
    const { edited, unknown } = this.kept;
    const left: string[] = [];
    for (const [i, destination] of this.replaces ? this.destinations.entries() : []) {
      const paths = this.jobs.map(({ row }) => row.outputs[i].path);
      left.push(...(await destination.leftovers(this.series[i], paths)));
    }
    const [first] = this.destinations;
    return [
      ...Array.from(
        this.missing,
        ([slot, paths]) =>
          `${slot} names ${some([...paths])}, which ${paths.size > 1 ? 'are' : 'is'} not there.`
      ),
      unknown.length &&
        `Kept, but not in ${baseName(first.ledgerPath)}, so perhaps out of date: ${some(unknown)}.`,
      edited.length && `Kept, but changed since the batch made them: ${some(edited)}.`,
      left.length && `Left by an earlier run, and no part of this one: ${some(left)}.`,
      this.replaces &&
        first.hasOther(INDEX_SERIES, this.index?.path) &&
        'An earlier run wrote an index of these reports, which this run does not bring up to date.'
    ].filter(warning => typeof warning === 'string');
  }

  /** Keeps a row whose files are all up to date. Any other runs again, for all that it may replace. */
  private async resume(job: Job, filled: FilledTemplate): Promise<void> {
    const { row } = job;
    const verdicts = await Promise.all(
      job.targets.map(target =>
        target!.destination.judge(target!, origin =>
          this.ingredients.isUnchanged(filled, target!, origin)
        )
      )
    );
    const blocked = row.outputs[verdicts.indexOf('blocked')];
    if (blocked) {
      row.state = 'failed';
      row.error = new SlotbookError(
        `${blocked.path} is out of date, but it is not as the batch left it, so it was not replaced. Move it away, and resume.`
      );
      return;
    }
    verdicts.forEach((verdict, i) => {
      if (verdict === 'edited' || verdict === 'unknown') {
        this.kept[verdict].push(row.outputs[i].path);
        job.targets[i] = undefined;
      }
    });
    if (!verdicts.includes('missing') && !verdicts.includes('outdated')) {
      const { review, strict, accept } = this.request;
      row.warnings = await new Review(this.host.files, review).warningsOf(row.outputs[0]);
      const holds = strict && row.warnings.length > 0 && !accept?.includes('warning');
      row.state = holds ? 'waiting' : 'kept';
      row.hasOldFile = verdicts.includes('unknown');
    }
  }

  private async exists(path: string, place?: string): Promise<boolean> {
    const { force, resume } = this.request;
    await this.host.files.checkWritable(path);
    const exists = !!(await this.host.files.stat(path));
    if (exists && !force && !resume) {
      this.planner.problems.push({ code: 'exists', message: `${path} already exists.`, place });
    }
    return exists;
  }

  private async attempt(
    problem: Omit<BatchProblem, 'message'>,
    work: () => Promise<void>
  ): Promise<void> {
    try {
      await work();
    } catch (error) {
      const code = error instanceof DamagedLedger ? 'damaged-ledger' : problem.code;
      this.planner.problems.push({ ...problem, code, message: only(SlotbookError, error).message });
    }
  }
}

/** Finds every problem of every row, in time that is linear in the rows. */
export async function prepare(request: BatchRequest, host: BatchHost): Promise<Preparation> {
  if ((request.rows === undefined) === (request.each === undefined)) {
    throw new UsageError(spell => `A batch needs either ${spell('rows')} or ${spell('each')}.`);
  }
  refuseTogether(request, 'resume', ['force']);
  const lookup = cachedLookup(host.lookup);
  const hasPages = !!request.index || request.outputs.some(isPage);
  let table: BatchRows | undefined;
  let brand: Brand;
  try {
    table = await rowsOf(request, lookup);
    // What a brand lacks is among each report's own warnings.
    brand = await loadBrand(hasPages ? host.pageOptions : {}, () => undefined);
  } catch (error) {
    const cause = only(SlotbookError, error);
    const code = table ? 'brand' : 'rows';
    return { rows: [], problems: [{ code, message: cause.message, cause }], warnings: [] };
  }
  const planner = new Planner(request, table.columns, lookup);
  const ingredients = new Ingredients(request, host, brand);
  const preparer = new Preparer(request, host, planner, ingredients);
  const { problems } = planner;
  await preparer.open();
  const canPlan = !problems.length;
  if (canPlan && request.index !== undefined) {
    await preparer.addIndex(request.index);
  }
  let paused = Date.now();
  for (const row of canPlan ? table.rows : []) {
    const planned = await planner.plan(row);
    if (planned) {
      await preparer.add(planned.row, planned.filled);
    }
    if (Date.now() - paused >= SLICE_MS) {
      await host.pause();
      host.signal?.throwIfAborted();
      paused = Date.now();
    }
  }

  const { jobs, index } = preparer;
  const rows = jobs.map(({ row }) => row);
  const warnings = [...(table.warnings ?? []), ...planner.warnings, ...planner.typeWarnings()];
  if (problems.length) {
    return { rows, problems, warnings };
  }
  let history: History | undefined;
  try {
    history = await historyOf(request, host, jobs);
  } catch (error) {
    const cause = only(SlotbookError, error);
    return { rows, problems: [{ code: 'history', message: cause.message, cause }], warnings };
  }
  warnings.push(...(await preparer.warnings()), ...(history?.warnings ?? []));
  const batch = new Batch({ request, host, brand, ingredients, jobs, index, history });
  return { rows, problems, warnings, notes: [...(history?.notes ?? [])], batch };
}
