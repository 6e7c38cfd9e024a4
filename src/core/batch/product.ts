/** The texts of a row's files. The command and JupyterLab both come here, so their pages are equal. */
import { writeNotebook } from '../notebook/ipynb.js';
import { convertNbToPy } from '../notebook/script-writer.js';
import type { Notebook } from '../notebook/types.js';
import { convertNbToHtml } from '../report/index.js';
import type { ReportOptions } from '../report/options.js';
import { baseName } from './files.js';
import type { Product, Task } from './types.js';

/** `notebook` is the task's, after any run, and `ofRun` are that run's warnings. */
export async function productOf(
  notebook: Notebook,
  { outputs, report }: Task,
  pageOptions: ReportOptions,
  ofRun: string[] = []
): Promise<Product> {
  const warnings = new Set(ofRun);
  const texts: string[] = [];
  for (const { path, format } of outputs) {
    const options: ReportOptions = {
      ...pageOptions,
      ...report,
      fileName: baseName(path),
      onWarning: ({ cell, message }) => warnings.add(cell ? `cell ${cell}: ${message}` : message)
    };
    texts.push(
      format === 'html'
        ? await convertNbToHtml(notebook, options)
        : (format === 'py' ? convertNbToPy : writeNotebook)(notebook)
    );
  }
  return { notebook, texts, warnings: [...warnings] };
}
