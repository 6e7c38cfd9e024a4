import { EXPORT_FORMATS } from '../../jobs/outputs.js';
import { outputFlags } from '../flags.js';
import type { Definition } from './definition.js';
import { outcomeFlags } from './outcome.js';
import { reportFlags } from './report.js';

export const exportCommand: Definition = {
  name: 'export',
  description: 'write a notebook as one HTML file or a PDF, or as a copy without its Coda',
  argument: ['<notebook>', 'an .ipynb or .py file, or - for stdin'],
  options: [
    ...outputFlags('.html, .pdf, .ipynb or .py, or - for stdout', EXPORT_FORMATS),
    ...outcomeFlags(),
    ...reportFlags()
  ],
  examples: [
    'slotbook export sales.ipynb -o sales.html --no-code',
    'slotbook export sales.ipynb -o sales.pdf --author "Sales team" --date today',
    'slotbook export sales.ipynb -o shared/sales.ipynb'
  ],
  load: async () => (await import('../export.js')).exportFile
};
