import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { launchOptions } from '../../scripts/chromium.js';

// Everything is installed outside the checkout, where nothing of it can be found by accident.
if (!process.env.SLOTBOOK_RELEASE_HOME) {
  const home = fs.mkdtempSync(path.join(os.tmpdir(), 'slotbook-release-'));
  process.env.SLOTBOOK_RELEASE_HOME = home;
  process.on('exit', () => fs.rmSync(home, { recursive: true, force: true }));
}

export default {
  testMatch: '*.release.ts',
  globalSetup: './packages.ts',
  outputDir: '../../test-results',
  reporter: 'list',
  timeout: 900_000,
  expect: { timeout: 60_000 },
  workers: 1,
  use: {
    viewport: { width: 1360, height: 900 },
    actionTimeout: 60_000,
    screenshot: 'only-on-failure',
    launchOptions: launchOptions()
  }
};
