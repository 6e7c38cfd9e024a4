import { messageOf } from '../../errors.js';
import type { Translator } from '../chart/translator.js';
import {
  CANCELLED,
  type CountSource,
  type Level,
  type Query,
  type QueryOptions,
  type Tally
} from '../counts/source.js';
import { arrange } from './arrangement.js';
import { indexOf } from './brushing.js';
import { queryKey } from './query.js';
import { type Recipe, recipeOf, type Scene } from './scene.js';
import type { ViewState } from './state.js';

/** How much is remembered besides what is on screen. */
const REMEMBERED = { tallies: 64, cells: 4_000_000 };

interface Request {
  controller: AbortController;
  keys: Set<string>;
  /** Whether it is for an index that nothing on screen needs yet. */
  ahead: boolean;
}

/**
 * Keeps a scene in step with a view, by asking a source for the counts that it lacks.
 *
 * One request is out at a time, and every recipe has a serial number. A scene is shown only if its
 * number is above that of the scene on screen, so a late reply never replaces a newer one.
 */
export class Explorer {
  /** The newest that has been counted. It lags behind `state` while `counting`. */
  scene?: Scene;
  counting = false;
  /** From 0 to 1, if the source tells. */
  progress?: number;
  error?: string;

  private readonly tallies = new Map<string, Tally>();
  private readonly unsubscribe: () => void;
  private level: Level;
  private request?: Request;
  private readonly tasks = new Set<AbortController>();
  private brushed?: number;
  private serial = 0;
  private shown = 0;

  constructor(
    private readonly source: CountSource,
    public state: ViewState,
    private readonly trans: Translator,
    private readonly onChange: () => void
  ) {
    this.level = source.status.level;
    this.unsubscribe = source.subscribe(() => {
      if (source.status.level === this.level) {
        onChange();
      } else {
        this.refresh();
      }
    });
  }

  update(state: ViewState): void {
    this.state = state;
    this.refresh();
  }

  /** Says which column is about to be brushed, so that it can be indexed. */
  aim(column: number): void {
    if (column !== this.brushed) {
      this.brushed = column;
      if (this.state.columns.length > 1 && this.source.status.level === 'live' && !this.error) {
        this.refresh();
      }
    }
  }

  /** Whether there is anything to cancel. */
  get isWorking(): boolean {
    return this.counting || this.tasks.size > 0;
  }

  /** Runs other counting, such as the search for a percentile, with the same progress and Cancel. */
  async perform<T>(work: (options: QueryOptions) => Promise<T>): Promise<T> {
    const task = new AbortController();
    const onProgress = (fraction: number) => {
      this.progress = fraction;
      this.onChange();
    };
    this.tasks.add(task);
    this.onChange();
    try {
      return await work({ signal: task.signal, onProgress });
    } finally {
      this.tasks.delete(task);
      this.progress = undefined;
      this.onChange();
    }
  }

  /** Stops counting, and goes back to the view on screen. */
  cancel(): void {
    this.tasks.forEach(task => task.abort(CANCELLED));
    this.request?.controller.abort(CANCELLED);
    this.abort();
    this.counting = false;
    this.state = this.scene?.state ?? this.state;
    this.onChange();
  }

  dispose(): void {
    this.tasks.forEach(task => task.abort());
    this.abort();
    this.unsubscribe();
    this.tallies.clear();
  }

  refresh(): void {
    const { source, trans } = this;
    if (source.status.level !== this.level) {
      this.level = source.status.level;
      this.abort();
    }
    this.error = undefined;
    try {
      const arrangement = arrange(source, this.state, trans);
      const recipe = recipeOf(source, arrangement, trans, this.brushed);
      const serial = ++this.serial;
      this.counting = !this.show(recipe, serial);
      // Work on a cluster is dear, so its index waits for the first step of a brush.
      const ahead =
        this.level === 'live' ? [...indexOf(source, arrangement, this.brushed).values()] : [];
      this.ask(this.counting ? recipe.queries : ahead, recipe, serial);
    } catch (error) {
      this.fail(error);
    }
    this.onChange();
  }

  private show(recipe: Recipe, serial: number): boolean {
    const found = new Map(recipe.queries.map(query => [query, this.recall(queryKey(query))]));
    if (serial < this.shown || [...found.values()].includes(undefined)) {
      return false;
    }
    this.scene = recipe.assemble(query => found.get(query)!);
    this.shown = serial;
    return true;
  }

  private ask(queries: readonly Query[], recipe: Recipe, serial: number): void {
    const lacking = new Map(queries.map(query => [queryKey(query), query]));
    this.tallies.forEach((_, key) => lacking.delete(key));
    if (this.request) {
      const { keys, ahead } = this.request;
      const serves = [...lacking.keys()].some(key => keys.has(key));
      // A quick count is left to finish, so that dragging a slider shows every few steps.
      if (serves || (!ahead && this.level !== 'remote')) {
        return;
      }
      this.abort();
    }
    if (lacking.size) {
      void this.count(lacking, recipe, serial);
    }
  }

  private async count(queries: Map<string, Query>, recipe: Recipe, serial: number): Promise<void> {
    const request = {
      controller: new AbortController(),
      keys: new Set(queries.keys()),
      ahead: !this.counting
    };
    const { signal } = request.controller;
    this.request = request;
    const onProgress = (fraction: number) => {
      if (this.request === request) {
        this.progress = fraction;
        this.onChange();
      }
    };
    try {
      const answers = await this.source.count([...queries.values()], { signal, onProgress });
      if (this.request !== request) {
        return;
      }
      [this.request, this.progress] = [undefined, undefined];
      this.forgetOldest(recipe);
      answers.forEach(answer => answer && this.tallies.set(queryKey(answer.query), answer));
      const answered = [...request.keys].every(key => this.tallies.has(key));
      if (!answered && this.source.status.level === this.level) {
        throw new Error(this.trans.__('These bins could not be counted.'));
      }
      if (serial < this.serial) {
        this.show(recipe, serial);
      }
      this.refresh();
    } catch (error) {
      if (!signal.aborted) {
        this.fail(error);
        this.onChange();
      }
    }
  }

  private recall(key: string): Tally | undefined {
    const tally = this.tallies.get(key);
    if (tally) {
      this.tallies.delete(key);
      this.tallies.set(key, tally);
    }
    return tally;
  }

  private forgetOldest({ queries }: Recipe): void {
    const needed = new Set(queries.map(queryKey));
    let [tallies, cells] = [0, 0];
    for (const [key, { counts }] of [...this.tallies].reverse()) {
      if (!needed.has(key)) {
        [tallies, cells] = [tallies + 1, cells + counts.length];
        if (tallies > REMEMBERED.tallies || cells > REMEMBERED.cells) {
          this.tallies.delete(key);
        }
      }
    }
  }

  private fail(error: unknown): void {
    this.abort();
    this.counting = false;
    this.error = messageOf(error);
  }

  private abort(): void {
    this.request?.controller.abort();
    [this.request, this.progress] = [undefined, undefined];
  }
}
