import { flag, text } from '../../core/json/described.js';
import type { ReportOptions, ReportSettings } from '../../core/report/options.js';
import { ACCEPT_ARGUMENT, type DoubtCode } from '../../core/run/doubts.js';

export interface ExportArguments
  extends ReportSettings, Pick<ReportOptions, 'view' | 'keepCoda' | 'trust'> {
  path?: string;
  output?: string;
  overwrite?: boolean;
  accept?: DoubtCode[];
}

const tags = { type: 'array', items: { type: 'string' } };

export const EXPORT_ARGUMENTS = {
  type: 'object',
  properties: {
    path: text('The notebook. By default the current one.'),
    output: text('The .html, .ipynb or .py file to write. With it, no dialog is shown.'),
    overwrite: flag('Whether an existing file may be replaced.'),
    accept: ACCEPT_ARGUMENT,
    title: text('The title of the page.'),
    subtitle: text('A line below the title.'),
    author: text('Who the report is from.'),
    date: text('The date of the report: any text, "run" or "today".'),
    code: { ...text('What happens to code.'), enum: ['show', 'fold', 'omit'] },
    contents: flag('Whether the page has a table of contents.'),
    page: text('The paper: A4, letter or A3, which may be followed by landscape.'),
    views: {
      type: 'array',
      description: 'Named selections of cells by their tags.',
      items: {
        type: 'object',
        properties: { name: { type: 'string' }, include: tags, exclude: tags },
        required: ['name']
      }
    },
    view: text('The only view to export.'),
    codaToEnd: flag('Whether the Coda runs to the end of the notebook.'),
    keepCoda: flag('Whether the Coda is exported too.'),
    provenance: flag('Whether a footer says what made the report.'),
    shownBinsOnly: flag('Whether histograms keep only the bins that they show.'),
    trust: flag('Whether the scripts of outputs run, in sandboxed frames.')
  } satisfies Record<keyof ExportArguments, object>
};
