import { Option } from 'commander';
import type { Definition } from './definition.js';

export const checkCommand: Definition = {
  name: 'check',
  description: 'find what would break in templates',
  argument: ['<templates...>', 'files, folders of them, or - for stdin'],
  options: [new Option('--strict', 'fail on warnings too')],
  examples: ['slotbook check templates/*.py', 'slotbook check --strict templates'],
  load: async () => (await import('../check.js')).checkTemplates
};
