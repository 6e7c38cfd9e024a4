/**
 * The main job in steps: template → notebook → histogram → report. They use nothing but what a
 * person sees, so that every host of the release checks can run them too.
 */
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, type Page, test } from '@playwright/test';
import { root } from '../scripts/project.js';
import { askPython } from '../tests/support/python.js';

export const COLUMN = 'bill_length_mm';
export const NOTEBOOK = `${COLUMN} profile`;
const DATA = path.join(root, 'examples', 'penguins.csv');

export const histogramOf = (page: Page) =>
  page.getByRole('application', { name: `Histogram of ${COLUMN}` });

export async function chooseFromMenu(page: Page, menu: string, ...items: string[]) {
  await page.locator('.lm-MenuBar-itemLabel').getByText(menu, { exact: true }).click();
  for (const item of items) {
    await page.locator('.lm-Menu-itemLabel').getByText(item, { exact: true }).last().click();
  }
}

export async function fillTemplate(page: Page) {
  await chooseFromMenu(page, 'File', 'New', 'From Template…');
  await page.getByRole('button', { name: 'Column profile' }).click();
  const form = page.locator('.slotbook-Form');
  await form.getByLabel('Data file', { exact: true }).fill('penguins.csv');
  await form.getByLabel('Column', { exact: true }).click();
  await form.getByRole('option', { name: COLUMN }).click();
  await expect(form.getByRole('region', { name: 'Preview' })).toContainText(`Profile of ${COLUMN}`);
  await form.getByRole('button', { name: 'Create Notebook' }).click();
}

/** JupyterLab has a status bar, and Notebook 7 a label that fades once the kernel is idle. */
export async function waitForKernel(page: Page) {
  const idle = page.getByText('| Idle').or(page.locator('.jp-NotebookKernelStatus-fade'));
  await expect(idle).toBeAttached();
}

async function runNotebook(page: Page) {
  await expect(page.locator('.jp-Notebook h1').first()).toContainText(`Profile of ${COLUMN}`);
  await waitForKernel(page);
  await chooseFromMenu(page, 'Run', 'Run All Cells');
  await expect(page.getByText('0 of 344 rows repeat')).toBeAttached({ timeout: 120_000 });
  await showHistogram(page);
}

/** Cells that are off screen may have no DOM, so this scrolls as a reader would. */
export async function showHistogram(page: Page) {
  const scroller = page.locator('.jp-Notebook .jp-WindowedPanel-outer');
  await scroller.evaluate(node => node.scrollTo(0, 0));
  await expect(async () => {
    await scroller.evaluate(node => node.scrollBy(0, 200));
    await histogramOf(page).scrollIntoViewIfNeeded({ timeout: 300 });
  }).toPass({ intervals: [100] });
}

/** Saves the histogram as CSV, and holds its counts against numpy's on the same edges. */
export async function expectCountsOfNumpy(page: Page, bins: number) {
  const view = page.locator('.slotbook-histogram');
  await view.getByRole('button', { name: 'Save', exact: true }).click();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    view.getByRole('button', { name: 'Save as CSV' }).click()
  ]);
  const { ours, numpy } = askPython(
    `
import csv, numpy as np
values = [float(v) for row in csv.DictReader(open(data["file"])) if (v := row[data["column"]]) != "NA"]
bins = [row for row in csv.DictReader(open(data["counts"], encoding="utf-8-sig")) if row["from"] and row["to"]]
edges = [float(row["from"]) for row in bins] + [float(bins[-1]["to"])]
result = {"ours": [int(row["count"]) for row in bins], "numpy": np.histogram(values, edges)[0].tolist()}`,
    { file: DATA, column: COLUMN, counts: await download.path() }
  );
  expect(ours).toEqual(numpy);
  expect(ours.reduce((sum, count) => sum + count)).toBe(342);
  expect(ours).toHaveLength(bins);
}

export async function changeBins(page: Page, bins: number) {
  const before = await histogramOf(page).innerHTML();
  await page.getByRole('combobox', { name: 'Bins' }).selectOption('Number');
  await page.getByLabel('Number of bins').fill(String(bins));
  await page.keyboard.press('Enter');
  await expect.poll(() => histogramOf(page).innerHTML()).not.toBe(before);
}

/** A report's histogram is a figure until its controls are asked for. */
export async function explore(report: Page) {
  await report.locator('.slotbook-histogram-page').scrollIntoViewIfNeeded();
  await report.getByRole('button', { name: 'Explore' }).click();
}

/** Exports through the dialog, and gives the path of the downloaded report. */
export async function exportReport(page: Page): Promise<string> {
  await chooseFromMenu(page, 'File', 'Export Slotbook Report…');
  await page.getByRole('dialog').getByRole('button', { name: 'Export', exact: true }).click();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.locator('.Toastify__toast', { hasText: 'Exported' }).getByText('Download').click()
  ]);
  const file = test.info().outputPath(download.suggestedFilename());
  await download.saveAs(file);
  return file;
}

/** Opens a report from disk in a browser with no network, and has `look` inspect it. */
export async function readOffline(page: Page, file: string, look: (report: Page) => Promise<void>) {
  expect(fs.readFileSync(file, 'utf8')).not.toMatch(/\bCoda\b|duplicated\b|rows repeat/);
  const context = await page.context().browser()!.newContext({ offline: true });
  const report = await context.newPage();
  const [requests, errors] = [[], []] as string[][];
  report.on('request', request => requests.push(request.url()));
  report.on('pageerror', error => errors.push(error.message));
  await report.goto(pathToFileURL(file).href);
  await expect(report.getByRole('heading', { level: 1 })).toHaveText(`Profile of ${COLUMN}`);
  await look(report);
  expect(requests.filter(url => !/^(blob|data):/.test(url))).toEqual([pathToFileURL(file).href]);
  expect(errors).toEqual([]);
  await context.close();
}

/** All that follows the form, in the page that shows the new notebook. */
export async function exploreAndExport(page: Page) {
  await test.step('run it', () => runNotebook(page));
  await test.step('change the bins', async () => {
    await expect(page.locator('.slotbook-histogram')).toContainText('Live');
    await expect(histogramOf(page)).toContainText('342 in bins · 2 missing');
    await expectCountsOfNumpy(page, 14);
    await changeBins(page, 13);
    await expectCountsOfNumpy(page, 13);
  });
  const file = await test.step('export', () => exportReport(page));
  await test.step('read the report offline', () =>
    readOffline(page, file, async report => {
      await expect(report.getByRole('cell', { name: '344' })).toBeVisible();
      await expect(report.getByText('has a median of 44.45')).toBeVisible();
      await explore(report);
      await expectCountsOfNumpy(report, 13);
      await changeBins(report, 5);
      await expectCountsOfNumpy(report, 5);
    }));
}
