import path from 'node:path';
import { SlotbookError, UsageError } from '../../../core/errors.js';
import { checkCells } from '../../../core/histogram/grid/errors.js';
import type { Dialect } from '../../../core/table/table.js';
import { nameOf } from '../../files/read.js';
import { outputFormat } from '../../jobs/outputs.js';
import { HISTOGRAM_FORMATS } from '../flags.js';
import { checkOutput, writeOutput } from '../../files/output.js';
import { counted, printLines } from '../terminal.js';
import { drawBars } from './bars.js';
import { type Counted, countTable, namesOf } from './counting.js';
import { histogramJson } from './json.js';
import { withColumns } from './reading.js';
import { checkView, choicesOf, labelsOf, lookOf, type ViewFlags } from './view-flags.js';

interface HistogramFlags extends Dialect, ViewFlags {
  output?: string;
  to?: (typeof HISTOGRAM_FORMATS)[number];
  force?: boolean;
  json?: boolean;
}

const MOST_DRAWN = 100_000;

function checkDrawable(cells: number): void {
  if (cells > MOST_DRAWN) {
    throw new SlotbookError(
      `${counted(cells, 'bin')} are over the limit of ${counted(MOST_DRAWN, 'bin')} for a drawing. Use fewer, or --json.`
    );
  }
}

function count(file: string, flags: HistogramFlags, isDrawn: boolean): Promise<Counted> {
  const choices = choicesOf(flags);
  const binned = (flags.bins ?? flags.edges ?? flags.width ?? flags.range) ? flags.column : [];
  const bins = choices.map(choice => choice.bins?.bins);
  const check = (cells: number) => {
    checkCells(cells, 'This choice of bins');
    checkDrawable(isDrawn ? cells : 0);
  };
  return withColumns(file, flags, { columns: namesOf(flags), binned, bins, check }, async table => {
    const drawn = table.columns.slice(0, choices.length);
    if (binned.length && drawn.every(({ kind }) => kind === 'category')) {
      throw new UsageError(
        `${flags.column[0]} holds text, which has a bar for each value and takes no --bins or --edges.`
      );
    }
    return countTable(table, flags, choices);
  });
}

export async function drawHistogram(file: string, flags: HistogramFlags): Promise<void> {
  const { output = '-', force, json, to } = flags;
  const format =
    (flags.output ?? to) && !(json && output === '-')
      ? outputFormat(output, to, HISTOGRAM_FORMATS)
      : undefined;
  const isPicture = format === 'svg' || format === 'html';
  if (isPicture && flags.column.length > 2) {
    throw new UsageError('A picture shows one or two columns. For more, use --json.');
  }
  checkView(flags, isPicture);
  const labels = labelsOf(flags);
  checkOutput(output, { force, inputs: [file] });

  const isDrawn = isPicture || !(format || json);
  const found = await count(file, flags, isDrawn);
  checkDrawable(isDrawn ? found.tally.counts.length : 0);
  if (isPicture) {
    const { drawPicture } = await import('./picture.js');
    const { title, caption = false } = flags;
    const look = lookOf(flags, choicesOf(flags), found.lines);
    const figure = { format, title, caption, look, labels, fileName: path.basename(nameOf(file)) };
    await writeOutput(output, await drawPicture(found, figure), { force });
  }
  if (format === 'json' || json) {
    await writeOutput(format === 'json' ? output : '-', histogramJson(found), {
      force
    });
  } else if (!format) {
    await printLines([...drawBars(found, process.stdout.columns || 80)]);
  }
}
