/** Finds or installs the Chromium that tests and benchmarks drive, and the Firefox that opens reports. */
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

function onPath(names) {
  return (process.env.PATH ?? '')
    .split(path.delimiter)
    .flatMap(folder => names.map(name => path.join(folder, name)));
}

function installFromDebian(name) {
  if (process.getuid?.() === 0 && existsSync('/etc/debian_version')) {
    attempt('apt-get', ['update', '-qq']);
    attempt('apt-get', ['install', '-y', '-qq', '--no-install-recommends', name]);
  }
}

export const HOW_TO_GET_FIREFOX =
  'One browser test needs Firefox, and none was found. Install it (for example ' +
  '"sudo apt-get install firefox-esr"), or set FIREFOX to the path of its executable.';

export function findFirefox() {
  const usual = [
    '/Applications/Firefox.app/Contents/MacOS/firefox',
    'C:\\Program Files\\Mozilla Firefox\\firefox.exe'
  ];
  const { FIREFOX } = process.env;
  return (FIREFOX ? [FIREFOX] : [...onPath(['firefox-esr', 'firefox']), ...usual]).find(existsSync);
}

export function installFirefox() {
  if (!findFirefox()) {
    installFromDebian('firefox-esr');
  }
  return findFirefox();
}

export function findChromium() {
  const candidates = process.env.CHROMIUM
    ? [process.env.CHROMIUM]
    : [...onPath(NAMES), ...USUAL_PLACES, chromium.executablePath()];
  return candidates.find(existsSync);
}

export function installChromium() {
  if (!findChromium()) {
    installFromDebian('chromium');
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
