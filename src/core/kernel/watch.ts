/** What a run read, as watch.py notes it in the kernel. */
import * as v from 'valibot';
import { WATCH_SOURCE } from '../../generated/watch.js';
import { tryJson } from '../json/values.js';
import { isPython } from '../notebook/language.js';
import { repr } from '../python/literal.js';
import type { KernelRunner } from './runner.js';

/** A text names the file, a reader was given it, or Python opened it. */
export const CERTAINTY = { mentioned: 0, named: 1, opened: 2 };

const source = v.object({
  /**
   * A `log` is a database's, and counts as absent while it is empty. A `presence` is only whether
   * something is there. A `listing` is a folder's names, and a `tree` all the files below one.
   */
  kind: v.picklist(['file', 'log', 'presence', 'listing', 'tree']),
  /** From the kernel's first working folder. */
  path: v.string(),
  /** A regular expression for the names that count in a listing or a tree. */
  match: v.string(),
  certainty: v.number(),
  /** It was not the same at the end of the run as when it was first read. */
  hasChanged: v.boolean(),
  /** For a file that is there: its size, its time in seconds, and a text that any change alters. */
  stamp: v.nullish(v.union([v.tuple([v.number(), v.number(), v.string()]), v.strictTuple([])])),
  /** What was found, for the kinds that are no file. */
  lines: v.optional(v.array(v.string()))
});

const reads = v.object({
  machine: v.string(),
  /** False if the run also read what cannot be compared, such as a server or another process. */
  isComplete: v.boolean(),
  sources: v.array(source),
  written: v.array(v.string()),
  /** The folders of the installed packages. */
  packages: v.array(v.string())
});

export type ReadSource = v.InferOutput<typeof source>;
export type Reads = v.InferOutput<typeof reads>;

const BEGIN = `__import__("builtins").exec(${repr(WATCH_SOURCE)}, {})`;
/** A list of what was read, which is empty if the watch failed. */
const END = '(lambda told: __import__("sys").audit("slotbook.end", told) or told)([])';

/** A runner that tells what each run read. It tells nothing of a kernel that cannot be watched. */
export function watching(runner: KernelRunner, onReads: (reads: Reads) => void): KernelRunner {
  return {
    async run(request, watcher) {
      if (!isPython(request.notebook.metadata)) {
        return runner.run(request, watcher);
      }
      const { before = '0', after = '0' } = request.around ?? {};
      const around = { before: `[${before}, ${BEGIN}]`, after: `[${END}, ${after}]` };
      const reply = await runner.run({ ...request, around }, watcher);
      const [told, observed] = [tryJson(reply.observed ?? '')].flat();
      const { success, output } = v.safeParse(v.tuple([reads]), told);
      if (success) {
        onReads(output[0]);
      }
      return { ...reply, observed: request.around && JSON.stringify(observed) };
    },
    close: () => runner.close()
  };
}
