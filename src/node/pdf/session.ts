/** A headless browser with no network, driven over the DevTools protocol through a pipe. */
import { spawn, type ChildProcess } from 'node:child_process';
import { mkdtempSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { SlotbookError } from '../../core/errors.js';

export function browserArguments(profile: string, isRoot: boolean): string[] {
  return [
    '--headless',
    '--remote-debugging-pipe',
    `--user-data-dir=${profile}`,
    // No name or address resolves, and no proxy resolves them in the browser's place.
    '--host-resolver-rules=MAP * ~NOTFOUND',
    '--no-proxy-server',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-extensions',
    '--disable-sync',
    '--no-first-run',
    '--password-store=basic',
    '--use-mock-keychain',
    // A container's shared memory is often too small for a page.
    '--disable-dev-shm-usage',
    // Draws WebGL charts where there is no graphics card.
    '--enable-unsafe-swiftshader',
    // As root the browser does not start with its sandbox.
    ...(isRoot ? ['--no-sandbox'] : [])
  ];
}

interface Reply {
  id?: number;
  result?: unknown;
  error?: { message: string };
}

export class BrowserSession {
  private readonly profile = mkdtempSync(path.join(os.tmpdir(), 'slotbook-pdf-'));
  private readonly child: ChildProcess;
  private readonly waiting = new Map<number, (reply: Reply) => void>();
  private readonly ended: Promise<string>;
  private lastId = 0;

  constructor(private readonly executable: string) {
    this.child = spawn(executable, browserArguments(this.profile, process.getuid?.() === 0), {
      stdio: ['ignore', 'ignore', 'pipe', 'pipe', 'pipe']
    });
    let log = '';
    this.child.stderr!.on('data', chunk => (log = (log + chunk).slice(-600)));
    this.ended = new Promise(resolve => {
      this.child.once('error', error => resolve(error.message));
      this.child.once('exit', () => resolve(log.trim() || 'It ended early.'));
    });
    // A broken pipe is told by the browser's end.
    this.child.stdio.forEach(stream => stream?.on('error', () => undefined));
    let unread = '';
    (this.child.stdio[4] as Readable).setEncoding('utf8').on('data', (chunk: string) => {
      const [first, ...others] = chunk.split('\0');
      const messages = [unread + first, ...others];
      unread = messages.pop()!;
      for (const reply of messages.map((text): Reply => JSON.parse(text))) {
        this.waiting.get(reply.id ?? 0)?.(reply);
      }
    });
  }

  async send<Result>(method: string, params: object = {}, sessionId?: string): Promise<Result> {
    const id = ++this.lastId;
    const answered = new Promise<Reply>(resolve => this.waiting.set(id, resolve));
    (this.child.stdio[3] as Writable).write(
      `${JSON.stringify({ id, method, params, sessionId })}\0`
    );
    const failed = this.ended.then((message): Reply => ({ error: { message } }));
    const { result, error } = await Promise.race([answered, failed]);
    if (error) {
      throw new SlotbookError(`${this.executable} could not print the report. ${error.message}`);
    }
    return result as Result;
  }

  async close(): Promise<void> {
    const impatience = setTimeout(() => this.child.kill('SIGKILL'), 3000);
    await this.send('Browser.close').catch(() => undefined);
    await this.ended;
    clearTimeout(impatience);
    this.child.stdio.forEach(stream => stream?.destroy());
    // The browser's helpers may still be writing there.
    await rm(this.profile, { recursive: true, force: true, maxRetries: 5 }).catch(() => undefined);
  }
}
