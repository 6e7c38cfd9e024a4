import { spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { afterAll } from '@jest/globals';
import { python, root } from '../../scripts/project.js';

export const COMMAND = path.join(root, 'slotbook', 'cli', 'slotbook.mjs');

const parent = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'slotbook-test-')));
afterAll(() => fs.rmSync(parent, { recursive: true, force: true }));

interface Launch {
  input?: string | Uint8Array;
  env?: Record<string, string | undefined>;
  /** What runs the command, in place of plain Node. */
  through?: string[];
  timeout?: number;
}

export interface Ending {
  status: number | null;
  signal: string | null;
  stdout: string;
  stderr: string;
}

/** A fresh folder with these files, in which the built command can be run. */
export function workspace(files: Record<string, string | Uint8Array> = {}) {
  const folder = fs.mkdtempSync(path.join(parent, 'w'));
  const at = (file: string) => path.join(folder, file);
  const write = (file: string, content: string | Uint8Array) => {
    fs.mkdirSync(path.dirname(at(file)), { recursive: true });
    fs.writeFileSync(at(file), content);
  };
  Object.entries(files).forEach(([file, content]) => write(file, content));

  /** `args` is split at spaces unless it is a list. */
  function start(args: string | string[], launch: Launch = {}) {
    const { input, env, timeout, through = [process.execPath, COMMAND] } = launch;
    const words = typeof args === 'string' ? args.split(' ').filter(Boolean) : args;
    const child = spawn(through[0], [...through.slice(1), ...words], {
      cwd: folder,
      env: { ...process.env, SLOTBOOK_PYTHON: python, ...env },
      detached: true,
      timeout,
      killSignal: 'SIGKILL'
    });
    child.stdin.on('error', () => undefined).end(input);
    const printed = { stdout: '', stderr: '' };
    child.stdout.setEncoding('utf8').on('data', text => (printed.stdout += text));
    child.stderr.setEncoding('utf8').on('data', text => (printed.stderr += text));
    const ended = new Promise<Ending>(resolve =>
      child.on('close', (status, signal) => resolve({ status, signal, ...printed }))
    );
    return { pid: child.pid!, ended };
  }

  return {
    folder,
    at,
    write,
    start,
    run: (args: string | string[], launch?: Launch) => start(args, launch).ended,
    read: (file: string) => fs.readFileSync(at(file), 'utf8'),
    json: (file: string) => JSON.parse(fs.readFileSync(at(file), 'utf8')),
    has: (file: string) => fs.existsSync(at(file)),
    list: (subfolder = '.') => fs.readdirSync(at(subfolder)).sort()
  };
}

/** Waits for something that another process does. The test's own timeout ends the wait. */
export async function until(holds: () => boolean): Promise<void> {
  while (!holds()) {
    await setTimeout(25, undefined, { ref: false });
  }
}

export function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    // In a container with no init process, an orphan that has ended stays listed as a zombie.
    return (
      process.platform !== 'linux' || !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8'))
    );
  } catch {
    return false;
  }
}

/** A cell that starts a process, writes its runner's, its own and that process's id, and hangs. */
export const hangingCell = (file: string) => `import os, subprocess, time
child = subprocess.Popen(["sleep", "600"])
with open(f"{os.getpid()}.draft", "w") as draft:
    print([os.getppid(), os.getpid(), child.pid], file=draft)
os.rename(draft.name, ${file})
time.sleep(600)
`;
