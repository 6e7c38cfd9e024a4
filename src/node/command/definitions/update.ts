import { Option } from 'commander';
import { fillFlags, group, runFlags } from '../flags.js';
import type { Definition } from './definition.js';
import { historyFlags } from './history.js';
import { outcomeFlags } from './outcome.js';

export const updateCommand: Definition = {
  name: 'update',
  description: 'bring notebooks up to date with their templates, keeping their edits',
  argument: ['<notebooks...>', '.ipynb files that were made from a template'],
  options: [
    new Option('--template <file>', 'the template, if it is not where the notebook says'),
    new Option('--keep-template', 'use the template as the notebook has it'),
    new Option('--conflicts <choice>', 'what to do with an edit that conflicts').choices([
      'keep',
      'replace'
    ]),
    new Option('--forget', "drop earlier values from the notebook's record"),
    ...fillFlags(),
    ...group('Output:', [
      new Option('-o, --output <path>', 'an .ipynb file, a folder, or - for stdout'),
      new Option('--in-place', 'replace each notebook'),
      new Option('--check', 'write nothing, and fail if a notebook is behind'),
      new Option('-f, --force', 'replace an output that exists')
    ]),
    ...outcomeFlags(),
    ...historyFlags(),
    ...runFlags("the notebook's")
  ],
  examples: [
    'slotbook update reports/*.ipynb --check',
    'slotbook update reports/*.ipynb --in-place --conflicts keep',
    'slotbook update march.ipynb --set MONTH=2025-04 --execute -o april.ipynb'
  ],
  load: async () => (await import('../update.js')).updateNotebooks
};
