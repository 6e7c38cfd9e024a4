/** What a kernel is asked once its cells have run, because no output need show it. */
import * as v from 'valibot';
import { tryJson } from '../json/values.js';
import { isPython } from '../notebook/language.js';
import { repr } from '../python/literal.js';
import { looksRandom } from '../template/secret-names.js';
import type { KernelRunner } from './runner.js';

export interface Aftermath {
  /** The texts of the variables that may be named like secrets. They are never stored. */
  variables: Record<string, string>;
  /** The reasons given to `slotbook.hold`. */
  holds: string[];
}

/** The pattern is only a first sieve: `isSecretName` decides. */
const QUESTION = `[
    *(
        {
            name: value for name, value in list(names.items())
            if type(name) is type(value) is str and len(value) < 10_000
            and __import__("re").search("(?i)pass|pwd|secret|token|key|cred|dsn|conn", name)
        }
        for names in (user, __import__("os").environ)
    ),
    getattr(__import__("sys").modules.get("slotbook.holding"), "reasons", []),
]`;

/** It has a namespace of its own, since a notebook may have rebound `type` or `list`. */
const AFTERMATH = `__import__("builtins").eval(${repr(QUESTION)}, {"user": __import__("builtins").globals()})`;

const texts = v.record(v.string(), v.string());

function readAftermath(observed = ''): Aftermath {
  const answer = v.safeParse(v.tuple([texts, texts, v.array(v.string())]), tryJson(observed));
  const [own, environment, holds] = answer.success ? answer.output : [{}, {}, []];
  // The environment is not the notebook's choice, and its DB_PASSWORD may be the word "test".
  const telling = Object.entries(environment).filter(([, value]) => looksRandom(value));
  return { variables: { ...Object.fromEntries(telling), ...own }, holds };
}

/** Gives a runner that asks, and the object that it fills with the answer. */
export function askingAftermath(runner: KernelRunner): [KernelRunner, Aftermath] {
  const aftermath = readAftermath();
  const run: KernelRunner['run'] = async (request, watcher) => {
    const around = isPython(request.notebook.metadata) && { before: 'None', after: AFTERMATH };
    const reply = await runner.run({ ...request, ...(around && { around }) }, watcher);
    Object.assign(aftermath, readAftermath(reply.observed));
    return reply;
  };
  return [{ run, close: () => runner.close() }, aftermath];
}
