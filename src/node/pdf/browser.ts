/** Finds a browser on this machine that can print. */
import { existsSync } from 'node:fs';
import path from 'node:path';
import { SlotbookError } from '../../core/errors.js';

const COMMANDS = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'chrome',
  'microsoft-edge',
  'microsoft-edge-stable'
];
const ON_MACOS = ['Google Chrome', 'Chromium', 'Microsoft Edge'];
const ON_WINDOWS = [
  'Google/Chrome/Application/chrome.exe',
  'Chromium/Application/chrome.exe',
  'Microsoft/Edge/Application/msedge.exe'
];

function candidates(env: NodeJS.ProcessEnv): string[] {
  const within = (folders: (string | undefined)[], names: string[]) =>
    names.flatMap(name => folders.flatMap(folder => (folder ? path.join(folder, name) : [])));
  return [
    ...within((env.PATH ?? '').split(path.delimiter), COMMANDS),
    ...within(
      ['/Applications', env.HOME && path.join(env.HOME, 'Applications')],
      ON_MACOS.map(name => `${name}.app/Contents/MacOS/${name}`)
    ),
    ...within([env.ProgramFiles, env['ProgramFiles(x86)'], env.LOCALAPPDATA], ON_WINDOWS)
  ];
}

/** The path of a Chromium, Chrome or Edge. The error says how to get one. */
export function findBrowser(env = process.env): string {
  const chosen = env.SLOTBOOK_BROWSER;
  const found = (chosen ? [chosen] : candidates(env)).find(file => existsSync(file));
  if (found) {
    return found;
  }
  throw new SlotbookError(
    chosen
      ? `SLOTBOOK_BROWSER is ${chosen}, and there is no such file.`
      : 'A PDF is printed by Chromium, Chrome or Edge, and none was found. Install one, for example ' +
          'with "sudo apt-get install chromium", or set SLOTBOOK_BROWSER to the path of one. ' +
          'Or write .html, and print that from any browser.'
  );
}
