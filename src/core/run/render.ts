/** The texts of a row's files. The command and JupyterLab both come here, so their pages are equal. */
import { writeNotebook } from '../notebook/ipynb.js';
import { convertNbToPy } from '../notebook/script-writer.js';
import type { Notebook } from '../notebook/types.js';
import { convertNbToHtml } from '../report/index.js';
import { warningText, type ReportOptions } from '../report/options.js';
import { baseName } from './files.js';
import type { Product, Task } from '../batch/types.js';

export interface Press extends ReportOptions {
  /** Gives a page's PDF, on a host that can print. */
  print?(html: string, warn: (message: string) => void): Promise<string>;
}

/** `notebook` is the task's, after any run, and `ofRun` are that run's warnings. */
export async function productOf(
  notebook: Notebook,
  { outputs, report, execute }: Task,
  { print, ...pageOptions }: Press,
  ofRun: string[] = []
): Promise<Product> {
  const warnings = new Set(ofRun);
  const texts: string[] = [];
  for (const { path, format } of outputs) {
    if (format === 'ipynb' || format === 'py') {
      texts.push((format === 'py' ? convertNbToPy : writeNotebook)(notebook));
      continue;
    }
    const html = await convertNbToHtml(notebook, {
      ...report,
      ...pageOptions,
      fileName: baseName(path),
      ranAt: execute && new Date(),
      onWarning: warning => warnings.add(warningText(warning))
    });
    texts.push(format === 'pdf' ? await print!(html, message => warnings.add(message)) : html);
  }
  return { notebook, texts, warnings: [...warnings] };
}
