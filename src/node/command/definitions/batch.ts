import { Option } from 'commander';
import { NOTEBOOK_FORMATS } from '../../jobs/outputs.js';
import { fillFlags, listOption, runFlags, severalOutputFlags, wholeNumber } from '../flags.js';
import { TEMPLATE, type Definition } from './definition.js';
import { historyFlags } from './history.js';
import { outcomeFlags } from './outcome.js';
import { reportFlags } from './report.js';
import { tableFlags } from './table.js';

export const batchCommand: Definition = {
  name: 'batch',
  description: 'fill a template once for each row of a table, or each value of a slot',
  argument: ['<template>', TEMPLATE],
  options: [
    new Option('--rows <file>', 'CSV, TSV, JSON or YAML, or - for stdin'),
    new Option('--each <slot>', 'in place of --rows: one row for each value of this slot'),
    listOption('--skip-column <name>', 'a column that is not a slot; repeat it'),
    new Option('-j, --jobs <count>', 'how many rows run at once').argParser(wholeNumber).default(1),
    new Option('--resume', 'do only the rows that are missing or out of date'),
    new Option('--dry-run', 'check every row and list the outputs, writing nothing'),
    new Option('--index <file>', 'also write a page that lists the reports'),
    new Option('--json', 'print what became of each row as JSON'),
    ...fillFlags(),
    ...severalOutputFlags("a pattern such as 'reports/{REGION}.html'", NOTEBOOK_FORMATS),
    ...runFlags(),
    ...outcomeFlags(),
    ...historyFlags(),
    ...reportFlags(),
    ...tableFlags({ strays: false })
  ],
  examples: [
    "slotbook batch sales.py --rows regions.csv -o 'reports/{REGION}.html' -x -j 4",
    "slotbook batch sales.py --rows regions.csv -o 'reports/{REGION}.html' -x --resume",
    "slotbook batch sales.py --each REGION -o 'reports/{REGION}.html' -x --index reports/index.html"
  ],
  load: async () => (await import('../batch.js')).makeMany
};
