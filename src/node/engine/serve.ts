/** The engine that Python calls: it answers one call at a time, until its input ends. */
import { setMaxListeners } from 'node:events';
import { createInterface } from 'node:readline';
import { tryJson } from '../../core/json/values.js';
import { takeStdin } from '../files/read.js';
import type { Call } from './call.js';
import { PROTOCOL, send, type Payload } from './channel.js';
import { failureOf } from './failure.js';
import { METHODS } from './methods.js';

interface Request {
  method: string;
  params: never;
  cwd: string;
  /** Only when it has changed since the last call. */
  environment?: Record<string, string>;
}

/** How long a call may take to stop its kernels once Python has gone. */
const PATIENCE_MS = 15_000;

function adopt({ cwd, environment }: Request): void {
  process.chdir(cwd);
  if (environment) {
    Object.keys(process.env).forEach(name => name in environment || delete process.env[name]);
    Object.assign(process.env, environment);
  }
}

export async function serve(): Promise<never> {
  const stopping = new AbortController();
  const { signal } = stopping;
  setMaxListeners(0, signal);
  const tell = (message: object, payloads?: Payload[]): Promise<void> =>
    send(process.stdout, message, payloads);
  const asked = new Map<unknown, { resolve(data: unknown): void; reject(why: unknown): void }>();
  let questions = 0;

  async function answer(request: Request): Promise<void> {
    const call: Call = {
      signal,
      warn: data => void tell({ event: 'warning', data }),
      emit: (event, data, sent) => tell({ event, data }, sent),
      ask: (event, data) =>
        new Promise((resolve, reject) => {
          signal.throwIfAborted();
          asked.set(++questions, { resolve, reject });
          void tell({ event, data, question: questions });
        })
    };
    let reply: object;
    try {
      adopt(request);
      const { default: method } = await METHODS[request.method]();
      reply = { result: (await method(request.params, call)) ?? null };
    } catch (error) {
      reply = { error: failureOf(error) };
    }
    // A folder that a process is in cannot be unmounted, nor on Windows removed.
    process.chdir('/');
    await tell(reply);
  }

  void tell({ protocol: PROTOCOL });
  let working: Promise<void> | undefined;
  for await (const line of createInterface({ input: takeStdin() })) {
    // Python may have been killed in mid-line.
    const { question, data, ...request } = Object(tryJson(line));
    if (request.method) {
      working = answer(request);
    } else {
      asked.get(question)?.resolve(data);
      asked.delete(question);
    }
  }
  stopping.abort();
  asked.forEach(({ reject }) => reject(signal.reason));
  setTimeout(() => process.exit(1), PATIENCE_MS);
  await working;
  process.exit(0);
}
