import path from 'node:path';
import { SlotbookError } from '../../../core/errors.js';
import { checkCells } from '../../../core/histogram/grid/errors.js';
import {
  Grid,
  Histogram,
  STRATEGIES,
  type BinOptions
} from '../../../core/histogram/grid/index.js';
import { nameOf } from '../../files/read.js';
import { HISTOGRAM_FORMATS, type OutputFlags, type TableFlags } from '../flags.js';
import { checkOutput, writeOutput } from '../output.js';
import { counted, printLines } from '../terminal.js';
import { formatOf, UsageError } from '../usage.js';
import { drawBars } from './bars.js';
import { dimensionOf, type Choice, type Dimension } from './dimension.js';
import { histogramJson } from './json.js';
import { withColumns } from './reading.js';

interface HistogramFlags
  extends Partial<OutputFlags<(typeof HISTOGRAM_FORMATS)[number]>>, TableFlags {
  column: string[];
  bins?: string[];
  edges?: string[];
  closeLast?: boolean;
  json?: boolean;
}

const MOST_DRAWN = 100_000;

function binOptions(text: string): BinOptions {
  const strategy = STRATEGIES.find(name => name === text);
  if (!strategy && !/^[1-9]\d*$/.test(text)) {
    throw new UsageError(
      `--bins must be a whole number or one of ${STRATEGIES.join(', ')}, not "${text}".`
    );
  }
  return strategy ? { strategy } : { bins: Number(text) };
}

function choicesOf({ column, bins, edges, closeLast }: HistogramFlags): Choice[] {
  for (const [flag, values] of Object.entries({ bins, edges })) {
    if (values && values.length !== 1 && values.length !== column.length) {
      throw new UsageError(`Give --${flag} once, or once for each column.`);
    }
  }
  return column.map((_, i) => ({
    bins: bins && binOptions(bins[i] ?? bins[0]),
    edges: edges && (edges[i] ?? edges[0]),
    closed: closeLast
  }));
}

function checkDrawable(cells: number): void {
  if (cells > MOST_DRAWN) {
    throw new SlotbookError(
      `${counted(cells, 'bin')} are over the limit of ${counted(MOST_DRAWN, 'bin')} for a drawing. Use fewer, or --json.`
    );
  }
}

function count(
  file: string,
  flags: HistogramFlags,
  isDrawn: boolean
): Promise<[Histogram, Dimension[]]> {
  const choices = choicesOf(flags);
  const binned = Boolean(flags.bins ?? flags.edges);
  const bins = choices.map(choice => choice.bins?.bins);
  const check = (cells: number) => {
    checkCells(cells, 'This choice of bins');
    checkDrawable(isDrawn ? cells : 0);
  };
  return withColumns(file, flags, { columns: flags.column, binned, bins, check }, async table => {
    if (binned && table.columns.every(({ kind }) => kind === 'category')) {
      throw new UsageError(
        `${flags.column[0]} holds text, which has a bar for each value and takes no --bins or --edges.`
      );
    }
    const dimensions: Dimension[] = [];
    for (const [index, choice] of choices.entries()) {
      dimensions.push(await dimensionOf(table, index, choice));
    }
    const histogram = new Histogram(Grid.from(dimensions.map(({ axis }) => axis)));
    for await (const chunk of table.chunks()) {
      histogram.add(chunk);
    }
    return [histogram, dimensions];
  });
}

export async function drawHistogram(file: string, flags: HistogramFlags): Promise<void> {
  const { output = '-', force, json, to } = flags;
  const format =
    (flags.output ?? to) && !(json && output === '-')
      ? formatOf(output, to, HISTOGRAM_FORMATS)
      : undefined;
  const isPicture = format === 'svg' || format === 'html';
  if (isPicture && flags.column.length > 2) {
    throw new UsageError('A picture shows one or two columns. For more, use --json.');
  }
  checkOutput(output, { force, inputs: [file] });

  const isDrawn = isPicture || !(format || json);
  const [histogram, dimensions] = await count(file, flags, isDrawn);
  checkDrawable(isDrawn ? histogram.counts.length : 0);
  if (isPicture) {
    const { drawPicture } = await import('./picture.js');
    const title = path.basename(nameOf(file));
    await writeOutput(output, await drawPicture(histogram, dimensions, format, title), { force });
  }
  if (format === 'json' || json) {
    await writeOutput(format === 'json' ? output : '-', histogramJson(histogram, dimensions), {
      force
    });
  } else if (!format) {
    await printLines([...drawBars(histogram, dimensions, process.stdout.columns || 80)]);
  }
}
