import { Option } from 'commander';
import { NOTEBOOK_FORMATS } from '../../jobs/outputs.js';
import { fillFlags, severalOutputFlags, runFlags } from '../flags.js';
import { TEMPLATE, type Definition } from './definition.js';
import { historyFlags } from './history.js';
import { outcomeFlags } from './outcome.js';
import { reportFlags } from './report.js';
import { tableFlags } from './table.js';

export const newCommand: Definition = {
  name: 'new',
  description: 'fill a template, to make a notebook, a script or a report',
  argument: ['<template>', TEMPLATE],
  options: [
    ...fillFlags(),
    ...severalOutputFlags('.ipynb, .py, .html or .pdf, or - for stdout', NOTEBOOK_FORMATS),
    ...runFlags(),
    new Option('--log-output', 'show what the cells print, as they run').helpGroup('Running:'),
    ...outcomeFlags(),
    ...historyFlags(),
    ...reportFlags(),
    ...tableFlags({ strays: true })
  ],
  examples: [
    'slotbook new sales.py --set REGION=North --set YEAR=2025 -o north.ipynb',
    'slotbook new sales.py --values north.yaml --execute --no-code -o north.ipynb -o north.html',
    "slotbook new warn.py --set 'CONDITION:expression=temp_c < 0' --to py -o -"
  ],
  load: async () => (await import('../new.js')).makeOne
};
