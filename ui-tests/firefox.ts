/** Firefox as Debian builds it. Playwright drives only a build of its own, so this speaks BiDi. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import WebSocket from 'ws';
import { findFirefox, HOW_TO_GET_FIREFOX } from '../scripts/chromium.js';

export interface FirefoxPage {
  goto(url: string): Promise<void>;
  setViewportSize(viewport: { width: number; height: number }): Promise<void>;
  evaluate<T>(read: () => T): Promise<Awaited<T>>;
  pdf(): Promise<Buffer>;
  /** What the page's scripts threw or logged as errors. */
  errors: string[];
}

export async function withFirefox(use: (page: FirefoxPage) => Promise<void>): Promise<void> {
  const executable = findFirefox();
  if (!executable) {
    throw new Error(HOW_TO_GET_FIREFOX);
  }
  const profile = fs.mkdtempSync(path.join(os.tmpdir(), 'slotbook-firefox-'));
  // The browser has no need to call home.
  fs.writeFileSync(path.join(profile, 'user.js'), 'user_pref("network.dns.disabled", true);\n');
  const flags = ['--headless', '--no-remote', '--profile', profile, '--remote-debugging-port=0'];
  const child = spawn(executable, flags, { stdio: ['ignore', 'ignore', 'pipe'] });
  const ended = once(child, 'exit');
  try {
    const address = await new Promise<string>((resolve, reject) => {
      let log = '';
      child.stderr.on('data', chunk => {
        const found = /listening on (ws:\S+)\s/.exec((log += chunk));
        return found && resolve(found[1]);
      });
      void ended.then(() => reject(new Error(`Firefox ended: ${log}`)));
    });
    const socket = new WebSocket(`${address}/session`);
    await once(socket, 'open');
    const errors: string[] = [];
    const waiting: ((reply: any) => void)[] = [];
    socket.on('error', error => errors.push(error.message));
    socket.on('message', data => {
      const message = JSON.parse(String(data));
      waiting[message.id]?.(message);
      if (message.params?.level === 'error') {
        errors.push(message.params.text);
      }
    });
    const send = (method: string, params: object): Promise<any> =>
      new Promise((resolve, reject) => {
        const id = waiting.push(({ result, message }) =>
          result ? resolve(result) : reject(new Error(message))
        );
        socket.send(JSON.stringify({ id: id - 1, method, params }));
      });
    await send('session.new', { capabilities: {} });
    await send('session.subscribe', { events: ['log.entryAdded'] });
    const { context } = await send('browsingContext.create', { type: 'tab' });
    await use({
      errors,
      goto: url => send('browsingContext.navigate', { context, url, wait: 'complete' }),
      setViewportSize: viewport => send('browsingContext.setViewport', { context, viewport }),
      async evaluate(read) {
        const expression = `Promise.resolve((${read})()).then(JSON.stringify)`;
        const reply = await send('script.evaluate', {
          expression,
          target: { context },
          awaitPromise: true
        });
        if (reply.exceptionDetails) {
          throw new Error(reply.exceptionDetails.text);
        }
        return JSON.parse(reply.result.value ?? 'null');
      },
      pdf: async () =>
        Buffer.from((await send('browsingContext.print', { context })).data, 'base64')
    });
  } finally {
    child.kill();
    await ended;
    fs.rmSync(profile, { recursive: true, force: true, maxRetries: 10 });
  }
}
