import { Option } from 'commander';
import {
  fillFlags,
  NOTEBOOK_FORMATS,
  outputFlags,
  repeated,
  runFlags,
  wholeNumber
} from '../flags.js';
import { TEMPLATE, type Definition } from './definition.js';
import { reportFlags } from './report.js';
import { tableFlags } from './table.js';

export function batchCommand(): Definition {
  return {
    name: 'batch',
    description: 'fill a template once for each row of a table',
    argument: ['<template>', TEMPLATE],
    options: [
      new Option('--rows <file>', 'CSV, TSV, JSON or YAML, or - for stdin').makeOptionMandatory(),
      new Option('--skip-column <name>', 'a column that is not a slot; repeat it').argParser(
        repeated
      ),
      new Option('-j, --jobs <count>', 'how many rows run at once')
        .argParser(wholeNumber)
        .default(1),
      new Option('--resume', 'do only the rows whose output is missing').conflicts('force'),
      new Option('--dry-run', 'check every row and list the outputs, writing nothing'),
      ...fillFlags(),
      ...outputFlags("a pattern such as 'reports/{REGION}.html'", NOTEBOOK_FORMATS),
      ...runFlags(),
      ...reportFlags(),
      ...tableFlags({ strays: false })
    ],
    examples: [
      "slotbook batch sales.py --rows regions.csv -o 'reports/{REGION}.html' -x -j 4",
      "slotbook batch sales.py --rows regions.csv -o 'reports/{REGION}.html' -x --resume"
    ]
  };
}
