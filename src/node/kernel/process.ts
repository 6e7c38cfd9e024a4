/** The Node end of slotbook/runner. */
import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { rmSync } from 'node:fs';
import type { KernelRequest, RunWatcher } from '../../core/kernel/runner.js';
import { parseJson } from '../../core/json/decoding.js';
import { checkNotebookSize } from '../../core/notebook/ipynb.js';
import type { Notebook } from '../../core/notebook/types.js';
import { RUNNER_SOURCE } from '../../generated/runner.js';

export interface ProcessReply {
  outcome: 'done' | 'error' | 'timeout' | 'died' | 'no-kernel';
  notebook?: Notebook;
  /** The index of the last cell that was started. */
  cell?: number;
  /** What a dead kernel printed. */
  detail?: string;
  /** The exception that the cell raised. */
  raised?: { ename: string; evalue: string };
  /** How a dead kernel ended: its exit status, or minus the number of a signal. */
  status?: number | null;
  kernels?: string[];
  /** The text of the request's `around.after`. */
  observed?: string | null;
}

/**
 * Makes a package of the modules' texts, which come as the first line of stdin. With `-c`, Python
 * would import a `queue.py` of the working folder in place of its own.
 */
const START = `
import sys
sys.path[:] = filter(None, sys.path)
import importlib.util, json
sources = json.loads(sys.stdin.buffer.readline())
class Texts:
    def find_spec(self, name, *_):
        if name.partition(".")[0] == "slotbook_runner":
            return importlib.util.spec_from_loader(name, self, is_package="." not in name)
    def create_module(self, spec): pass
    def exec_module(self, module):
        exec(sources[module.__name__.partition(".")[2] or "__init__"], vars(module))
sys.meta_path.insert(0, Texts())
importlib.import_module("slotbook_runner").SOURCES.update(sources)
importlib.import_module("slotbook_runner.main").main()`;
const NEWLINE = 10;
const PATIENCE_MS = 10_000;

/** A Python process that runs one notebook after another, which saves importing nbclient anew. */
export class RunnerProcess {
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly messages: AsyncGenerator<Record<string, unknown>>;
  private readonly ended: Promise<void>;
  private kernelGroup?: number;
  private folder?: string;
  private printed = '';

  constructor(readonly python: string) {
    // In a group of its own it is spared the terminal's Ctrl-C, and so can stop its kernel.
    this.child = spawn(python, ['-c', 'import os; exec(os.environ.pop("SLOTBOOK_RUNNER"))'], {
      // Windows would give it, and each kernel, a console window instead.
      detached: process.platform !== 'win32',
      windowsHide: true,
      // A Python may be a batch file, which takes no argument of several lines.
      env: { ...process.env, SLOTBOOK_RUNNER: START }
    });
    this.messages = this.read();
    // The end of the process says more than a broken pipe does.
    this.child.stdin.on('error', () => undefined);
    this.child.stdin.write(`${RUNNER_SOURCE}\n`);
    this.child.stderr.on('data', text => (this.printed = (this.printed + text).slice(-2000)));
    this.child.on('error', (error: NodeJS.ErrnoException) => {
      this.printed = error.code === 'ENOENT' ? 'not found' : error.message;
    });
    this.ended = new Promise(resolve => this.child.on('close', resolve)).then(() => this.cleanUp());
  }

  /** The last line that Python printed, or why it could not be started. */
  get complaint(): string {
    return this.printed.trim().split('\n').at(-1) || 'it gave no reason';
  }

  /** Whether this Python started and has nbclient. */
  async isReady(): Promise<boolean> {
    const greeting = await this.next();
    this.folder = greeting?.folder as string | undefined;
    return greeting !== undefined;
  }

  /** The reply, or undefined if the process ended first. */
  async run(
    request: KernelRequest & { cwd: string; batch?: string },
    { onCell, onPrinted }: RunWatcher
  ): Promise<ProcessReply | undefined> {
    this.child.stdin.write(`${JSON.stringify({ ...request, streamed: !!onPrinted })}\n`);
    let message;
    while ((message = await this.next()) && !('outcome' in message)) {
      if ('group' in message) {
        this.kernelGroup = Number(message.group);
      } else if ('printed' in message) {
        onPrinted?.(String(message.printed));
      } else {
        onCell?.(Number(message.cell) + 1, request.notebook.cells.length);
      }
    }
    this.kernelGroup = undefined;
    return message as ProcessReply | undefined;
  }

  /** Stops the kernel, if one is running, and the process. It can be called twice. */
  async close(): Promise<void> {
    this.child.stdin.end();
    const timer = setTimeout(() => this.child.kill('SIGKILL'), PATIENCE_MS);
    await this.ended;
    clearTimeout(timer);
  }

  private async next(): Promise<Record<string, unknown> | undefined> {
    const { value } = await this.messages.next();
    return value ?? this.ended;
  }

  private async *read(): AsyncGenerator<Record<string, unknown>> {
    let parts: Buffer[] = [];
    let size = 0;
    for await (let chunk of this.child.stdout as AsyncIterable<Buffer>) {
      for (let end = chunk.indexOf(NEWLINE); end >= 0; end = chunk.indexOf(NEWLINE)) {
        const line = Buffer.concat([...parts, chunk.subarray(0, end)]).toString();
        [parts, size, chunk] = [[], 0, chunk.subarray(end + 1)];
        // A wrapper script or a sitecustomize.py may have printed first.
        if (/^\{"(?:python|group|cell|printed|outcome)"/.test(line)) {
          yield parseJson(line, 'The executed notebook') as Record<string, unknown>;
        }
      }
      parts.push(chunk);
      checkNotebookSize((size += chunk.length), 'The executed notebook');
    }
  }

  /** For when the process was killed before it could stop its kernel and remove its folder. */
  private cleanUp(): void {
    try {
      if (this.kernelGroup) {
        process.kill(-this.kernelGroup, 'SIGKILL');
      }
    } catch {
      // It has gone already.
    }
    try {
      if (this.folder) {
        rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
      }
    } catch {
      // Windows keeps a file that a dying kernel has open.
    }
  }
}
