/** What the flags of definitions/view.ts ask for. */
import { UsageError } from '../../../core/errors.js';
import type { Layout, Look, Measure } from '../../../core/histogram/counts/look.js';
import { type BinOptions, STRATEGIES } from '../../../core/histogram/grid/index.js';

export interface ViewFlags {
  column: string[];
  bins?: string[];
  edges?: string[];
  width?: string[];
  range?: string[];
  closeLast?: boolean;
  by?: string;
  weights?: string;
  stat?: Measure;
  log?: 'x' | 'y' | 'xy';
  layout?: Layout;
  mark?: string[];
  label?: string[];
  title?: string;
  caption?: boolean;
}

/** How one column is to be binned. */
export interface Choice {
  bins?: BinOptions;
  round?: boolean;
  edges?: string;
  width?: string;
  range?: string;
  log?: boolean;
  closed?: boolean;
}

function binOptions(text: string): BinOptions {
  const strategy = STRATEGIES.find(name => name === text);
  if (!strategy && !/^[1-9]\d*$/.test(text)) {
    throw new UsageError(
      `--bins must be a whole number or one of ${STRATEGIES.join(', ')}, round, not "${text}".`
    );
  }
  return strategy ? { strategy } : { bins: Number(text) };
}

export function choicesOf(flags: ViewFlags): Choice[] {
  const { column, bins, edges, width, range, log = '' } = flags;
  for (const [flag, values] of Object.entries({ bins, edges, width, range })) {
    if (values && values.length !== 1 && values.length !== column.length) {
      throw new UsageError(`Give --${flag} once, or once for each column.`);
    }
  }
  return column.map((_, i) => {
    const own = (values?: string[]) => values && (values[i] ?? values[0]);
    const round = own(bins) === 'round';
    const choice = {
      bins: bins && !round ? binOptions(own(bins)!) : undefined,
      round,
      edges: own(edges),
      width: own(width),
      range: own(range),
      log: log.includes(column.length === 2 ? 'xy'[i] : 'x'),
      closed: flags.closeLast
    };
    if (width && (choice.bins ?? choice.log)) {
      throw new UsageError(
        '--width decides the bins. It goes with --bins round, and not with --log x.'
      );
    }
    return choice;
  });
}

/** Refuses a flag that would have no effect, so that nobody takes the result for what it is not. */
export function checkView(flags: ViewFlags, isPicture: boolean): void {
  const { column, by, stat, log, layout, label, title, caption } = flags;
  const logCounts = column.length !== 2 && log?.includes('y');
  const drawn = Object.entries({ stat, layout, label, title, caption, 'log y': logCounts });
  const [unused] = drawn.find(([, value]) => value && !isPicture) ?? [];
  if (unused) {
    throw new UsageError(`--${unused} is for a picture. Add -o FILE.svg or -o FILE.html.`);
  }
  if (column.length > 1 && (by !== undefined || stat === 'cumulative')) {
    throw new UsageError(`${by === undefined ? '--stat cumulative' : '--by'} takes one --column.`);
  }
  if (layout && by === undefined) {
    throw new UsageError('--layout arranges the groups of --by, so it needs that flag.');
  }
}

/** The title of each column that has one. A name may hold an `=` too. */
export function labelsOf({ column, by, weights, label = [] }: ViewFlags): Map<string, string> {
  const names = [...column, by, weights].filter(name => name !== undefined);
  return new Map(
    label.map(text => {
      const name = names.find(own => text.startsWith(`${own}=`));
      if (name === undefined) {
        throw new UsageError(
          `--label takes COLUMN=TITLE for one of ${names.join(', ')}, not "${text}".`
        );
      }
      return [name, text.slice(name.length + 1)];
    })
  );
}

/** Only what differs from the plain histogram, which has no look. */
export function lookOf(
  flags: ViewFlags,
  choices: Choice[],
  lines: Look['lines']
): Look | undefined {
  const where = (key: 'log' | 'round') => [...choices.keys()].filter(i => choices[i][key]);
  const entries = Object.entries({
    measure: flags.stat,
    logCounts: choices.length === 1 && flags.log?.includes('y'),
    layout: flags.layout,
    logAxes: where('log'),
    round: where('round'),
    lines
  }).filter(([, value]) => (Array.isArray(value) ? value.length : value));
  return entries.length ? Object.fromEntries(entries) : undefined;
}
