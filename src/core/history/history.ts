/** A run's dealings with earlier periods: what it is compared with, and what it leaves for the next. */
import { SlotbookError, UsageError } from '../errors.js';
import { isSameJson, sortedJson } from '../json/values.js';
import type { EarlierFigures, Measure } from '../report/changes.js';
import type { Provenance } from '../report/provenance.js';
import type { Doubt } from '../run/doubts.js';
import { baseName, folderOf, relativePath } from '../run/files.js';
import type { RunHost } from '../run/host.js';
import type { FilledTemplate, NotebookTemplate } from '../template/types.js';
import { digest } from '../text/digest.js';
import { FeedCheck, type Setting, type FeedVerdict } from './feed-check.js';
import { HISTORY_FOLDER } from './folder.js';
import { earlierReports } from './lineage.js';
import { Memory } from './memory.js';
import { ProvenanceFinder } from './provenance.js';
import type { Entry, ReportEntry, TableEntry } from './record.js';
import { inOrder, nameOf, type Remembered } from './remembered.js';
import { subjectOf, type DataFile, type Subject } from './subject.js';

export interface HistoryOptions {
  /** The memory's folder. With false it is neither read nor written. */
  history?: string | false;
  acceptsFeed: boolean;
  /** The files that the run writes, and the index among them. */
  outputs: string[];
  index?: string;
  signal?: AbortSignal;
}

/** One period of a run, with the reports that the run makes for it. */
interface Stage extends Setting {
  pasts: Past[];
  /** The last period had one of them too. */
  hasOld?: boolean;
  /** By their `values`, and then by their names. */
  alike: Map<string, Map<string, Past[]>>;
}

/** One report's view of the earlier periods. */
export class Past {
  doubts: Doubt[] = [];
  warnings: string[] = [];
  /** Undefined where no memory is used. */
  stage?: Stage;
  /** Another report of the run differs only by what the memory does not hold, such as a secret. */
  isNameless = false;

  constructor(
    private readonly history: History,
    readonly subject: Subject,
    readonly inputs: FilledTemplate['inputs']
  ) {}

  /** Those of its doubts that the run does not accept. */
  get openDoubts(): Doubt[] {
    return this.history.options.acceptsFeed ? [] : this.doubts;
  }

  get notes(): string[] {
    return [...this.history.notes];
  }

  /** Its own entries in earlier periods, oldest first. */
  get line(): { then: Remembered; report: ReportEntry }[] {
    const { stage, subject } = this;
    if (!stage || this.isNameless) {
      return [];
    }
    const isOnly = stage.alike.get(sortedJson(subject.values))!.size === 1;
    return earlierReports(subject, stage.now, stage.earlier, isOnly);
  }

  get earlier(): EarlierFigures[] {
    return this.line.map(({ then, report }) => ({
      period: then.period.label,
      figures: report.figures
    }));
  }

  /** Whether the last period's index lacked it, and had others of the run. */
  get isNew(): boolean {
    const { stage } = this;
    const isOld = (past: Past): boolean => past.line.at(-1)?.then === stage!.earlier.at(-1);
    if (!stage?.earlier.length || this.isNameless || isOld(this)) {
      return false;
    }
    return (stage.hasOld ??= stage.pasts.some(
      past => isOld(past) && past.line.at(-1)!.report.index !== undefined
    ));
  }

  /** What the memory has of it in its own period. */
  get entry(): ReportEntry | undefined {
    const { stage, subject } = this;
    return stage?.now.reportsWith(subject.values).named(nameOf(subject.moving));
  }

  /** Whether a report that was made earlier still shows the right changes. */
  get isCurrent(): boolean {
    return !this.stage || this.isNameless || this.entry?.against === this.basis;
  }

  /** Makes the reports of later periods wait for this one's figures. */
  during<T>(making: Promise<T>): Promise<T> {
    this.history.running.set(this, making);
    return making.finally(() => this.history.running.delete(this));
  }

  /** Waits for the reports of earlier periods that are being made. */
  async forPage(): Promise<{ earlier: EarlierFigures[]; origin: Provenance }> {
    await this.history.settled(this);
    return { earlier: this.earlier, origin: await this.history.provenance.of(this.subject.data) };
  }

  /** Enters a report that was made, with its tables. */
  async remember(measures: Measure[], title: string): Promise<void> {
    const { stage, subject, history, entry } = this;
    if (!stage) {
      return;
    }
    const index = history.indexOf(stage);
    const report: ReportEntry = {
      ...{ values: subject.values, moving: subject.moving },
      ...(index === undefined ? { title: entry?.title, index: entry?.index } : { title, index }),
      against: this.basis,
      figures: measures.map(({ name, text, number }) => ({ name, text, number }))
    };
    await history.save(
      stage,
      subject,
      this.isNameless || isSameJson(report, entry) ? [] : [report]
    );
  }

  /** A digest of what its changes are taken from. */
  get basis(): string {
    return digest(JSON.stringify(this.earlier));
  }
}

export class History {
  /** What holds nothing, and is the same for many rows. */
  readonly warnings = new Set<string>();
  readonly notes = new Set<string>();
  private readonly memory?: Memory;
  /** The folder that holds the memory. */
  private readonly home: string;
  private readonly feed: FeedCheck;
  readonly provenance: ProvenanceFinder;
  private readonly pasts: Past[] = [];
  private stages: Stage[] = [];
  /** The reports that are being made. */
  readonly running = new Map<Past, Promise<unknown>>();
  /** The tables that the memory does not have as they now are. */
  private readonly unsaved = new Map<string, TableEntry>();

  constructor(
    private readonly template: NotebookTemplate,
    private readonly host: RunHost,
    readonly options: HistoryOptions
  ) {
    const { files } = host;
    const folder =
      options.history || `${host.folder || '.'}/${HISTORY_FOLDER}`.replace(/^\.\//, '');
    this.home = folderOf(files.resolve(folder));
    this.feed = new FeedCheck(template, host, options.signal);
    this.provenance = new ProvenanceFinder(template, host, this.feed);
    if (template.period !== undefined && options.history !== false) {
      this.refuseIfSent(folder);
      const name = baseName(template.fileName.replace(/^[^/\\]*:/, '')).replace(/\.\w+$/, '');
      this.memory = new Memory(
        files,
        `${folder}/${[name, template.function].filter(Boolean).join('.')}/`
      );
    }
  }

  /** The run's period, unless it has several. */
  get label(): string | undefined {
    return this.stages.length === 1 ? this.stages[0].now.period.label : undefined;
  }

  /** Adds a report of the run. Its doubts are known after `check`. */
  add({ inputs }: Pick<FilledTemplate, 'inputs'>): Past {
    const subject = subjectOf({ template: this.template, inputs }, this.host, this.home);
    this.pasts.push(new Past(this, subject, inputs));
    return this.pasts.at(-1)!;
  }

  /** Checks every table once, and period by period. One that passes counts for the run's later periods. */
  async check(): Promise<void> {
    this.stages = this.memory ? await this.stagesOf(this.memory) : [];
    for (const stage of this.stages) {
      const verdicts = new Map<string, FeedVerdict>();
      for (const past of stage.pasts) {
        for (const data of past.subject.data) {
          const key = keyOf(stage, data);
          if (!verdicts.has(key)) {
            verdicts.set(key, await this.judge(data, past.subject.data, stage));
          }
          past.doubts.push(...verdicts.get(key)!.doubts);
          past.warnings.push(...verdicts.get(key)!.warnings);
        }
      }
      if (!stage.earlier.length) {
        this.notes.add(
          `${stage.now.period.label} is the first period, so it has nothing to compare with.`
        );
      }
    }
  }

  /** A period's place among those of the run. Its reports must start before a later one's do. */
  placeOf({ stage }: Past): number {
    return this.stages.indexOf(stage!);
  }

  async settled(own: Past): Promise<void> {
    const earlier = [...this.running].filter(([past]) => this.placeOf(past) < this.placeOf(own));
    await Promise.allSettled(earlier.map(([, making]) => making));
  }

  /**
   * The reports that the last period's index listed and that this run lacks. Those of another index
   * are someone else's, unless this run has a report for `each` value that their slot now has.
   */
  gone(each?: string): ReportEntry[] {
    const [stage] = this.stages;
    const last = this.stages.length === 1 && stage.earlier.at(-1);
    if (!last) {
      return [];
    }
    const followed = new Set(stage.pasts.map(({ line }) => line.at(-1)?.report));
    const apartFrom = ({ values, moving }: ReportEntry): string =>
      sortedJson([{ ...values, [each!]: '' }, last.seriesOf(moving)]);
    const own = new Set([...followed].flatMap(report => (report ? apartFrom(report) : [])));
    const index = this.indexOf(stage);
    const isListed = (report: ReportEntry): boolean =>
      each === undefined
        ? own.size > 0 && report.index === index
        : own.has(apartFrom(report)) && report.index !== undefined;
    return last.allReports.filter(report => !followed.has(report) && isListed(report));
  }

  indexOf({ now }: Stage): string | undefined {
    const { index } = this.options;
    return index && now.seriesOf({ index: relativePath(this.host.files, this.home, index) })[0];
  }

  async save(stage: Stage, { data }: Subject, reports: ReportEntry[]): Promise<void> {
    const keys = data.map(each => keyOf(stage, each));
    const entries: Entry[] = [...keys.flatMap(key => this.unsaved.get(key) ?? []), ...reports];
    keys.forEach(key => this.unsaved.delete(key));
    entries.forEach(entry => stage.now.add(entry));
    await (entries.length ? this.memory!.save(stage.now, entries) : undefined);
  }

  private async stagesOf(memory: Memory): Promise<Stage[]> {
    const stages = new Map<Remembered, Stage>();
    for (const past of this.pasts.filter(({ subject }) => subject.period)) {
      const { period, values, moving, data } = past.subject;
      const now = await memory.open(period!);
      const stage: Stage = stages.get(now) ?? {
        now,
        earlier: [],
        files: new Map(),
        pasts: [],
        alike: new Map()
      };
      stages.set(now, (past.stage = stage));
      stage.pasts.push(past);
      data.forEach(({ slot, file }) =>
        stage.files.set(slot, (stage.files.get(slot) ?? new Set()).add(file))
      );
      const alike = stage.alike.get(sortedJson(values)) ?? new Map<string, Past[]>();
      const twins = [...(alike.get(nameOf(moving)) ?? []), past];
      stage.alike.set(sortedJson(values), alike.set(nameOf(moving), twins));
      if (twins[0].isNameless || !isSameJson(twins[0].inputs, past.inputs)) {
        twins.forEach(twin => (twin.isNameless = true));
      }
    }
    for (const stage of stages.values()) {
      stage.earlier = await memory.before(stage.now);
    }
    return [...stages.values()].sort((a, b) => inOrder(a.now, b.now));
  }

  private async judge(data: DataFile, all: DataFile[], stage: Stage): Promise<FeedVerdict> {
    const verdict = await this.feed.judge(data, all, stage);
    verdict.warnings.forEach(warning => this.warnings.add(warning));
    verdict.notes.forEach(note => this.notes.add(note));
    const profile = await this.feed.profile(data);
    if (profile && !(profile instanceof SlotbookError)) {
      const entry = { slot: data.slot, file: data.file, profile };
      if (!isSameJson(stage.now.tablesOf(data.slot).named(nameOf({ file: data.file })), entry)) {
        this.unsaved.set(keyOf(stage, data), entry);
      }
      if (!verdict.doubts.length || this.options.acceptsFeed) {
        stage.now.add(entry);
      }
    }
    return verdict;
  }

  /** The working folder is never sent whole, but any other folder of reports may be. */
  private refuseIfSent(folder: string): void {
    const { files, folder: working } = this.host;
    const isIn = (outer: string, path: string): boolean =>
      !relativePath(files, outer, path).startsWith('..');
    const sent = [...new Set(this.options.outputs.map(folderOf))].find(
      outer => isIn(outer, folder) && !isIn(outer, working) && !isIn(outer, '')
    );
    if (sent !== undefined) {
      throw new UsageError(
        spell =>
          `The memory holds every report's figures, so it cannot be in ${sent}, which is for sending. Give ${spell('history')} another folder.`
      );
    }
  }
}

const keyOf = ({ now }: Stage, { slot, file }: DataFile): string =>
  JSON.stringify([now.period.id, slot, file]);
