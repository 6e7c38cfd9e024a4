/** Printing itself is tested with a browser, in ui-tests/report-figures. */
import { expect, test } from '@jest/globals';
import { findBrowser } from '../../src/node/pdf/browser.js';
import { printPdf } from '../../src/node/pdf/index.js';
import { browserArguments } from '../../src/node/pdf/session.js';

test('the browser keeps its sandbox unless it is root that starts it', () => {
  expect(browserArguments('profile', false)).not.toContain('--no-sandbox');
  expect(browserArguments('profile', true)).toContain('--no-sandbox');
});

test('a program that is no browser is named, with what it said', async () => {
  process.env.SLOTBOOK_BROWSER = process.execPath;
  try {
    expect(findBrowser()).toBe(process.execPath);
    await expect(printPdf('<p>')).rejects.toThrow(
      `${process.execPath} could not print the report.`
    );
  } finally {
    delete process.env.SLOTBOOK_BROWSER;
  }
});
