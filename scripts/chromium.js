/** Finds or installs the Chromium that the browser tests and benchmarks drive. */
import { existsSync } from 'node:fs';
import path from 'node:path';
import { chromium } from '@playwright/test';
import { attempt } from './project.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const USUAL_PLACES = [
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe'
];

export const HOW_TO_GET_CHROMIUM =
  'The browser tests need Chromium or Chrome, and none was found. Install one (for example ' +
  '"sudo apt-get install chromium" or "npx playwright install chromium"), or set CHROMIUM to ' +
  'the path of its executable.';

export function findChromium() {
  const onPath = (process.env.PATH ?? '')
    .split(path.delimiter)
    .flatMap(folder => NAMES.map(name => path.join(folder, name)));
  const candidates = process.env.CHROMIUM
    ? [process.env.CHROMIUM]
    : [...onPath, ...USUAL_PLACES, chromium.executablePath()];
  return candidates.find(existsSync);
}

export function installChromium() {
  if (!findChromium() && process.getuid?.() === 0 && existsSync('/etc/debian_version')) {
    attempt('apt-get', ['update', '-qq']);
    attempt('apt-get', ['install', '-y', '-qq', '--no-install-recommends', 'chromium']);
  }
  if (!findChromium()) {
    attempt('playwright', ['install', 'chromium']);
  }
  return findChromium();
}

/** Options for Playwright's `launch`, for a browser that does not call home. */
export function launchOptions() {
  const executablePath = findChromium();
  if (!executablePath) {
    throw new Error(HOW_TO_GET_CHROMIUM);
  }
  return { executablePath, args: ['--disable-quic'] };
}
