import { convertNbToHtml } from '../../../src/core/report/index.js';
import { code, display, markdown, notebook } from './notebooks.js';

/** The page of some cells, the part of it that holds them, and the export's warnings. */
export async function exportCells(cells, options = {}, metadata = {}) {
  const warnings: string[] = [];
  const html = await convertNbToHtml(notebook(cells, metadata), {
    ...options,
    onWarning: ({ cell, message }) => warnings.push(`${cell}: ${message}`)
  });
  const main = html.slice(html.indexOf('<main>'), html.indexOf('</main>'));
  const policy = /Content-Security-Policy" content="([^"]*)/.exec(html)![1];
  return { html, main, policy, warnings };
}

export const exportMarkdown = (source, options = {}) => exportCells([markdown(source)], options);

export const exportOutput = (data, options = {}, metadata = {}) =>
  exportCells([code('', [display(data, metadata)])], options);
