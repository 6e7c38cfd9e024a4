import path from 'node:path';
import { SlotbookError } from '../../../core/errors.js';
import {
  Grid,
  Histogram,
  STRATEGIES,
  type BinOptions
} from '../../../core/histogram/grid/index.js';
import { openTable } from '../../../core/table/index.js';
import { nameOf } from '../../files/read.js';
import { HISTOGRAM_FORMATS, type OutputFlags, type TableFlags } from '../flags.js';
import { checkOutput, writeOutput } from '../output.js';
import { withTable } from '../table.js';
import { counted, printLines, say } from '../terminal.js';
import { formatOf, UsageError } from '../usage.js';
import { drawBars } from './bars.js';
import { dimensionOf, type Choice, type Dimension } from './dimension.js';
import { histogramJson } from './json.js';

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

function count(file: string, flags: HistogramFlags): Promise<[Histogram, Dimension[]]> {
  const choices = choicesOf(flags);
  return withTable(file, flags, async (source, dialect) => {
    const table = await openTable(source, { columns: flags.column, dialect });
    table.notes.forEach(note => say(`${source.name}: ${note}`));
    if ((flags.bins ?? flags.edges) && table.columns.every(({ kind }) => kind === 'category')) {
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

  const [histogram, dimensions] = await count(file, flags);
  if ((isPicture || !(format || json)) && histogram.counts.length > MOST_DRAWN) {
    throw new SlotbookError(
      `${counted(histogram.counts.length, 'bin')} are over the limit of ${counted(MOST_DRAWN, 'bin')} for a drawing. Use fewer, or --json.`
    );
  }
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
