/** Keeps the batch screen's plan in step with its fields, and runs it. */
import type { Preparation } from '../../core/batch/prepare.js';
import type { RowResult } from '../../core/batch/types.js';
import { SlotbookError } from '../../core/errors.js';
import { plainTitle } from '../../core/template/catalogue/plain-text.js';
import { ChoiceFields, type Choices } from '../../ui/batch/choices.js';
import { BatchScreen, type BatchView } from '../../ui/batch/screen.js';
import { announceEnd } from '../../ui/batch/summary.js';
import { CheckedFields } from '../../ui/templates/checked-fields.js';
import type { FormState } from '../../ui/templates/form.js';
import { openPage } from '../report/open-page.js';
import { tidyFolder } from '../templates/settings.js';
import type { Workbench } from '../templates/workbench.js';
import type { BatchArguments } from './arguments.js';
import { OrderDraft } from './draft.js';
import { planOrder, runOrder, type Order } from './order.js';

/** How long typing must rest before the rows are planned again, in milliseconds. */
const REST = 200;

function choicesOf(args: BatchArguments) {
  const { each, rows, output, index, code, jobs, timeout, force, resume } = args;
  const choices: Partial<Choices> = {
    each: rows === undefined ? each : '',
    rows: typeof rows === 'string' ? rows : undefined,
    pattern: [output].flat()[0],
    index: index !== false,
    existing: force ? 'force' : resume ? 'resume' : 'stop',
    code,
    jobs,
    timeout
  };
  return Object.fromEntries(Object.entries(choices).filter(([, value]) => value !== undefined));
}

/** A retry finds the rows that were made up to date. They are still this run's work. */
function carryOver(rows: RowResult[], earlier: readonly RowResult[], all: boolean): void {
  const before = new Map(earlier.map(row => [row.place, row]));
  for (const row of rows) {
    const { state, warnings } = before.get(row.place) ?? row;
    if (state === 'made' && row.state === 'kept') {
      Object.assign(row, { state, warnings });
    } else if (state === 'stopped' && row.state === 'waiting' && !all) {
      row.state = state;
    }
  }
}

/** A release changes no other row. */
function onlyThese(rows: RowResult[], earlier: readonly RowResult[], chosen: RowResult[]): void {
  const before = new Map(earlier.map(row => [row.place, row]));
  const places = new Set(chosen.map(({ place }) => place));
  for (const row of rows.filter(({ place }) => !places.has(place))) {
    Object.assign(row, before.get(row.place) ?? { state: 'stopped' });
  }
}

export class BatchController {
  readonly screen: BatchScreen;

  constructor(
    private readonly workbench: Workbench,
    { template, inputs, folder }: FormState,
    args: BatchArguments
  ) {
    const { host, forms } = workbench;
    const { app, trans } = host;
    const { contents } = app.serviceManager;
    const life = new AbortController();
    const changed = (): void => this.planSoon();
    const given = { folder, ...choicesOf(args) };
    const choices = new ChoiceFields({ ...forms.context, slots: template.slots, given, changed });
    const where = (): string => tidyFolder(choices.value.folder);
    const fields: CheckedFields = new CheckedFields({
      ...forms.context,
      template,
      inputs,
      folder: where,
      signal: life.signal,
      checked: () => fields.showProblems(),
      changed() {
        fields.showProblems();
        changed();
      }
    });
    fields.showProblems();
    this.templateId = template.fileName;
    this.choices = choices;
    this.fields = fields;
    this.draft = new OrderDraft(host, template, choices, fields, changed);
    this.screen = new BatchScreen({
      trans,
      title: plainTitle(template.title),
      choices,
      fields: fields.set.node,
      make: () => void this.make(),
      cancel: () => this.cancel(),
      retry: all => void this.resume((rows, earlier) => carryOver(rows, earlier, all)),
      release: chosen =>
        void this.resume((rows, earlier) => onlyThese(rows, earlier, chosen), true),
      open: path => void openPage(app, contents.resolvePath(where(), path), trans)
    });
    // A file of rows, or the template, may have been mended in another tab.
    contents.fileChanged.connect((_, { newValue }) => {
      const sources = [template.fileName, contents.resolvePath(where(), choices.value.rows)];
      if (this.view.phase === 'planned' && sources.includes(newValue?.path ?? '.')) {
        this.planSoon();
      }
    }, this.screen);
    this.screen.disposed.connect(() => {
      clearTimeout(this.timer);
      this.work.abort();
      life.abort();
      fields.dispose();
    });
    void this.step(signal => this.plan(signal));
  }

  private get isRunning(): boolean {
    return this.view.phase === 'running' || this.view.phase === 'cancelling';
  }

  private show(change: Partial<BatchView>): void {
    this.screen.view = this.view = { ...this.view, ...change };
  }

  private planSoon(): void {
    if (!this.isRunning) {
      this.work.abort();
      clearTimeout(this.timer);
      this.show({ phase: 'planning', index: undefined });
      this.timer = setTimeout(() => void this.step(signal => this.plan(signal)), REST);
    }
  }

  /** Ends the step before, and shows what this one throws. */
  private async step(work: (signal: AbortSignal) => Promise<unknown>): Promise<void> {
    clearTimeout(this.timer);
    this.work.abort();
    const { signal } = (this.work = new AbortController());
    try {
      await work(signal);
    } catch (error) {
      const notices = [this.draft.noticeOf(error)];
      if (this.isRunning) {
        this.show({ phase: 'ended', ...(!signal.aborted && { notices }) });
      } else if (!signal.aborted) {
        this.show({ phase: 'planned', rows: [], prompt: undefined, notices });
      }
    }
  }

  /** From the template as it is by now. */
  private async order(): Promise<Order | string> {
    return this.draft.order(await this.workbench.catalogue.load(this.templateId));
  }

  private async plan(signal: AbortSignal): Promise<[Order, Preparation] | undefined> {
    const order = await this.order();
    signal.throwIfAborted();
    void this.fields.inspect();
    if (typeof order === 'string') {
      this.show({ phase: 'planned', rows: [], notices: [], prompt: order });
      return undefined;
    }
    const plan = await planOrder(this.workbench, order, signal);
    signal.throwIfAborted();
    const notices = this.draft.notices(plan, order);
    this.show({ phase: 'planned', rows: plan.rows, notices, prompt: undefined });
    return [order, plan];
  }

  /** It plans afresh, since files may have changed since the plan that is shown. */
  private async make(): Promise<void> {
    if (this.isRunning) {
      return;
    }
    this.show({ phase: 'planning', index: undefined });
    await this.step(async signal => {
      const planned = await this.plan(signal);
      const { each } = this.choices.value;
      if (!planned) {
        return this.choices.focus(each ? 'list' : 'rows');
      }
      if (await this.fields.validate()) {
        signal.throwIfAborted();
        await this.run(...planned, signal);
      }
    });
  }

  /** With today's template and data: rows that these have outdated run again too. */
  private async resume(
    choose: (rows: RowResult[], earlier: readonly RowResult[]) => void,
    release = false
  ): Promise<void> {
    if (this.isRunning) {
      return;
    }
    const earlier = this.view.rows;
    this.show({ phase: 'running', index: undefined });
    await this.step(async signal => {
      const fresh = await this.order();
      if (typeof fresh === 'string') {
        throw new SlotbookError(fresh);
      }
      const { attempt } = this.last!;
      const order = { ...fresh, attempt, force: false, resume: true, release };
      const plan = await planOrder(this.workbench, order, signal);
      signal.throwIfAborted();
      const notices = this.draft.notices(plan, order);
      if (!plan.batch) {
        return this.show({ phase: 'ended', notices });
      }
      choose(plan.rows, earlier);
      this.show({ notices });
      await this.run(order, plan, signal);
    });
  }

  private async run(order: Order, { batch, rows }: Preparation, signal: AbortSignal) {
    if (!batch) {
      return;
    }
    const { host } = this.workbench;
    this.last = order;
    this.show({ phase: 'running', rows });
    try {
      await runOrder(host, order, batch, { signal, onChange: () => this.screen.update() });
    } finally {
      this.show({ index: batch.hasIndex ? order.index : undefined, review: batch.review.pagePath });
      if (!this.screen.isVisible) {
        announceEnd(rows, [], host.trans);
      }
    }
    this.show({ phase: 'ended' });
  }

  private cancel(): void {
    this.show({ phase: 'cancelling' });
    this.work.abort();
  }

  private readonly templateId: string;
  private readonly choices: ChoiceFields;
  private readonly fields: CheckedFields;
  private readonly draft: OrderDraft;
  private view: BatchView = { phase: 'planning', rows: [], notices: [] };
  private work = new AbortController();
  private timer?: ReturnType<typeof setTimeout>;
  private last?: Order;
}
