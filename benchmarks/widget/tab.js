/**
 * A Chromium with one tab, driven over its debugging pipe. Playwright would have the page copy every
 * WebSocket message to it as text, on the main thread, and so slow down the very thing to be timed.
 */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { launchOptions } from '../../scripts/chromium.js';

const PATIENCE = 180_000;

export async function openTab(url) {
  const { executablePath, args } = launchOptions();
  const profile = fs.mkdtempSync(path.join(os.tmpdir(), 'slotbook-bench-'));
  const flags = [
    '--headless',
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
    '--no-first-run',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-dev-shm-usage',
    '--remote-debugging-pipe',
    '--window-size=1360,1000',
    `--user-data-dir=${profile}`
  ];
  const browser = spawn(executablePath, [...args, ...flags], {
    stdio: ['ignore', 'ignore', 'ignore', 'pipe', 'pipe']
  });
  const exited = once(browser, 'exit');
  const waiting = new Map();
  let unread = '';
  browser.stdio[4].setEncoding('utf8').on('data', text => {
    const messages = (unread + text).split('\0');
    unread = messages.pop();
    messages.map(message => JSON.parse(message)).forEach(reply => waiting.get(reply.id)?.(reply));
  });

  async function send(method, params, sessionId) {
    const id = waiting.size + 1;
    browser.stdio[3].write(`${JSON.stringify({ id, method, params, sessionId })}\0`);
    const { result, error } = await Promise.race([
      new Promise(resolve => waiting.set(id, resolve)),
      setTimeout(PATIENCE, { error: { message: 'Chromium did not answer.' } }, { ref: false })
    ]);
    if (error || result.exceptionDetails) {
      throw new Error(error?.message ?? result.exceptionDetails.exception.description);
    }
    return result;
  }

  const { targetId } = await send('Target.createTarget', { url: 'about:blank' });
  const { sessionId } = await send('Target.attachToTarget', { targetId, flatten: true });
  await send('Page.navigate', { url }, sessionId);
  return {
    async evaluate(probe, argument) {
      const expression = `(${probe})(${JSON.stringify(argument)})`;
      const params = { expression, awaitPromise: true, returnByValue: true };
      return (await send('Runtime.evaluate', params, sessionId)).result.value;
    },
    mouse(type, x, y, pressed) {
      const button = pressed || type !== 'mouseMoved' ? 'left' : 'none';
      return send('Input.dispatchMouseEvent', { type, x, y, button, buttons: +pressed }, sessionId);
    },
    async close() {
      browser.kill();
      await exited;
      // Chromium's children write a little longer, and only this form looks again as it retries.
      await fs.promises.rm(profile, { recursive: true, force: true, maxRetries: 10 });
    }
  };
}
