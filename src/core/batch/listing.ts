/** What the index says of each row. It is taken from the reports, so it holds no more than they. */
import { only, SlotbookError } from '../errors.js';
import { readNotebook } from '../notebook/ipynb.js';
import { hasTag } from '../notebook/tags.js';
import { joinText } from '../notebook/types.js';
import { convertNbToHtml } from '../report/index.js';
import { escapeHtml } from '../report/markup.js';
import type { ReportOptions } from '../report/options.js';
import { selectCells } from '../report/selection.js';
import { completeOptions } from '../report/settings.js';
import { namesInPattern } from '../template/fill/file-name.js';
import { fillTemplate } from '../template/fill/notebook.js';
import { holdsSecret } from '../template/inputs/defaults.js';
import type { FilledTemplate } from '../template/types.js';
import { headlineOf, SUMMARY_TAG } from '../report/figures.js';
import { baseName, folderOf, relativePath } from '../run/files.js';
import { renderIndex, type IndexRow } from './index-page.js';
import { hasOwnValues } from './each.js';
import type { BatchPlan, Job } from './jobs.js';
import type { RowResult } from './types.js';

/** Markdown that ends inside a comment, or inside an expression or other code span. */
const UNSEEN = /<!--(?![^]*-->)|^(?:[^`]*`[^`]*`)*[^`]*`[^`]*$/;

/** The slots whose values are written in what a report keeps of the cells. */
function slotsInReport({ notebook, marks }: FilledTemplate, options: ReportOptions): Set<string> {
  const { kept } = selectCells(notebook.cells, completeOptions(options, notebook.metadata));
  return new Set(
    kept.flatMap(({ cell, position }) => {
      const [whole, rest] = [notebook.cells[position - 1].source, cell.source].map(joinText);
      return marks[position - 1]
        .filter(({ to }) => rest.startsWith(whole.slice(0, to)))
        .filter(({ from }) => cell.cell_type === 'code' || !UNSEEN.test(whole.slice(0, from)))
        .map(({ slot }) => slot);
    })
  );
}

export class Listing {
  /** The values that each row's report shows. */
  private readonly shown = new Map<RowResult, Set<string>>();
  /** The values in the files' names, which every reader sees. */
  private readonly named: string[];

  constructor(
    private readonly plan: BatchPlan,
    private readonly path: string
  ) {
    this.named = plan.request.outputs.flatMap(({ pattern }) => namesInPattern(pattern));
  }

  /** Takes a row's title and figures from the texts of its files. */
  async read(job: Job, texts: (string | undefined)[]): Promise<void> {
    const { row } = job;
    const { template, report = {}, execute } = this.plan.request;
    const page = await this.pageOf(job, texts);
    const filled = fillTemplate(template, row.inputs);
    const isInPage = (name: string): boolean => page.includes(escapeHtml(row.values[name] ?? ''));
    this.shown.set(row, new Set([...slotsInReport(filled, report)].filter(isInPage)));
    const { figures } = Object.assign(row, headlineOf(page));
    const summary = filled.notebook.cells.findIndex(cell => hasTag(cell, SUMMARY_TAG));
    const isCode = filled.notebook.cells[summary]?.cell_type === 'code';
    if (execute && page && isCode && !figures.length && row.state === 'running') {
      row.warnings.push(
        `cell ${summary + 1}: The index has no figures from this summary cell. Its result must be a dict, and must be in the report.`
      );
    }
  }

  render(): string {
    const { request, host, jobs, brand, history } = this.plan;
    const { slots, title } = request.template;
    const rows = jobs.map(({ row, past }): IndexRow => {
      const isThere = row.state === 'made' || row.state === 'kept';
      const links = row.outputs
        .toSorted((a, b) => Number(b.format === 'html') - Number(a.format === 'html'))
        .map(({ path }) => relativePath(host.files, folderOf(this.path), path));
      const isShown = (name: string): boolean =>
        !holdsSecret(request.template, name) &&
        (this.named.includes(name) || (isThere && !!this.shown.get(row)?.has(name)));
      return {
        title: (isThere && row.title) || baseName(links[0]),
        // A row that is held or failed has no report to link.
        links: isThere ? links : [],
        note: isThere
          ? row.hasOldFile && 'old'
          : row.state === 'failed' || row.state === 'held'
            ? row.state
            : 'not-made',
        isNew: isThere && past?.isNew,
        values: new Map(Object.entries(row.values).filter(([name]) => isShown(name))),
        figures: (isThere && row.figures) || []
      };
    });
    const each = slots.find(slot => slot.name === request.each && hasOwnValues(slot));
    const gone = (history?.gone(each?.name) ?? []).map(({ title = '' }): IndexRow => ({
      title,
      links: [],
      note: 'gone',
      values: new Map(),
      figures: []
    }));
    const labels = new Map(slots.map(({ name, label }) => [name, label]));
    const text = history?.label;
    const slot = slots.find(
      ({ name, type }) => name === request.template.period && type !== 'path'
    );
    const period = text === undefined ? undefined : { name: slot?.label ?? 'Period', text };
    const hasSlot = title.split(/\W+/).some(word => labels.has(word));
    return renderIndex(
      { title: hasSlot ? 'Reports' : title, labels, period, rows: [...rows, ...gone] },
      brand
    );
  }

  /** A batch of notebooks is listed by the reports that they would give. */
  private async pageOf({ row, past }: Job, texts: (string | undefined)[]): Promise<string> {
    const { outputs } = row;
    const [page, stored] = ['html', 'ipynb'].map(
      wanted => texts[outputs.findIndex(({ format }) => format === wanted)]
    );
    if (page !== undefined || stored === undefined) {
      return page ?? '';
    }
    const fileName = baseName(outputs[0].path);
    try {
      return await convertNbToHtml(readNotebook(stored, fileName), {
        fileName,
        earlier: past?.earlier
      });
    } catch (error) {
      only(SlotbookError, error);
      return '';
    }
  }
}
