import type { Translator } from '../../core/histogram/chart/translator.js';
import type { CountSource, QueryOptions, Subject } from '../../core/histogram/counts/source.js';
import type { Scene } from '../../core/histogram/explore/scene.js';
import type { ViewState } from '../../core/histogram/explore/state.js';

/** What the parts of a view know of it. */
export interface ViewContext {
  readonly trans: Translator;
  readonly source: CountSource;
  readonly subject: Subject;
  readonly state: ViewState;
  readonly scene: Scene | undefined;
  /** Whether only the figure is shown, with no controls but its filters. */
  readonly folded: boolean;
  /** Whether bins can be selected. A report offers that only where it has an effect. */
  readonly selectable: boolean;
  /** Runs slow counting, with progress and Cancel. */
  perform<T>(work: (options: QueryOptions) => Promise<T>): Promise<T>;
  /** A `passing` state is a step of a drag: it is shown, but not saved. */
  change(state: ViewState, passing?: boolean): void;
  /** Makes a column the one that the bin controls act on. */
  choose(column: number): void;
  /** Shows a problem until the next change. */
  complain(message: string): void;
}
