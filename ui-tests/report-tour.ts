import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { test } from '@playwright/test';
import { convertNbToHtml } from '../lib/core/report/index.js';
import { askPython } from '../tests/support/python.js';

let executed: { text: string; figure: Buffer } | undefined;

/** The notebook with every kind of output, run once on a real kernel, and the image that it saves. */
export function tour() {
  if (!executed) {
    const [text, figure] = askPython(`
import base64, pathlib, shutil, tempfile, jupytext, nbclient, nbformat
source = pathlib.Path("tests/fixtures/report/tour.txt").read_text()
notebook = jupytext.reads(source, "py:percent")
with tempfile.TemporaryDirectory() as folder:
    shutil.copy("examples/penguins.csv", folder)
    nbclient.execute(notebook, cwd=folder, allow_errors=True, kernel_name="python3")
    figure = pathlib.Path(folder, "saved figure.png").read_bytes()
result = [nbformat.writes(notebook), base64.b64encode(figure).decode()]`);
    executed = { text, figure: Buffer.from(figure, 'base64') };
  }
  return executed;
}

export async function writePage(source, options = {}) {
  const warnings: string[] = [];
  const html = await convertNbToHtml(source, {
    ...options,
    readImage: async () => tour().figure,
    onWarning: ({ message }) => warnings.push(message)
  });
  const file = test.info().outputPath('report.html');
  fs.writeFileSync(file, html);
  return { file, warnings };
}

/** Opens a notebook's page from a file, as its readers do, with the network blocked. */
export async function open(page, source, options = {}) {
  const { file, warnings } = await writePage(source, options);
  const requests: string[] = [];
  const errors: string[] = [];
  await page.route(/^(http|ws)/, route => (requests.push(route.request().url()), route.abort()));
  page.on('pageerror', error => errors.push(error.message));
  page.on('console', message => message.type() === 'error' && errors.push(message.text()));
  await page.goto(pathToFileURL(file).href);
  return { warnings, requests, errors };
}

/** The text of each page of a PDF. */
export function pagesOf(pdf: Buffer): string[] {
  return askPython(
    `import base64, io, pypdf
result = [page.extract_text() for page in pypdf.PdfReader(io.BytesIO(base64.b64decode(data))).pages]`,
    pdf.toString('base64')
  );
}
