/** Keeping the scripts that jupytext pairs with a notebook in step when the notebook is replaced. */
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { SlotbookError } from '../../core/errors.js';
import { section } from '../../core/notebook/metadata.js';
import type { Notebook } from '../../core/notebook/types.js';
import { candidatePythons } from '../kernel/pythons.js';

/** The status of a Python that lacks jupytext. */
const LACKING = 9;

/** Only jupytext knows what its configuration pairs, and can write every one of its formats. */
const JUPYTEXT = `
import sys
sys.path[:] = filter(None, sys.path)
import json, os
try:
    import jupytext
except ImportError:
    sys.exit(${LACKING})
import nbformat
from jupytext.cli import jupytext as command
from jupytext.config import load_jupytext_config, notebook_formats
from jupytext.paired_paths import paired_paths
action, file = sys.argv[1:]
config = load_jupytext_config(file)
with open(file, encoding="utf-8-sig") as opened:
    notebook = nbformat.reads(opened.read(), nbformat.NO_CONVERT)
formats = notebook_formats(notebook, config, file)
scripts = [path for path, _ in paired_paths(file, "ipynb", formats) if path != file and os.path.exists(path)]
if action == "sync":
    # A sync takes the newest file, and a script's clock may be ahead.
    before = os.path.getmtime(file) - 2
    for script in scripts:
        os.utime(script, (before, before))
    command(["--sync", "--quiet", file])
def text(notebook):
    return "".join(word for cell in notebook.cells for word in cell.source.split())
apart = [path for path in scripts if text(jupytext.read(path, config=config)) != text(notebook)]
print(json.dumps({"isConfigured": bool(config), "scripts": scripts, "apart": apart}))
`;

interface Pair {
  /** A configuration file of jupytext's applies to the notebook's folder. */
  isConfigured: boolean;
  scripts: string[];
  /** The scripts whose cells are not the notebook's. */
  apart: string[];
}

export class JupytextPairs {
  /** The folders in which only a notebook's own metadata can pair it. */
  private readonly unconfigured = new Set<string>();

  constructor(private readonly python?: string) {}

  /** Whether `file` has a paired script. Throws if that could not be kept in step. */
  check(file: string, { metadata }: Notebook): boolean {
    const folder = path.resolve(path.dirname(file));
    const saysPaired = !!section(metadata, 'jupytext').formats;
    if (!saysPaired && this.unconfigured.has(folder)) {
      return false;
    }
    const pair = this.ask('check', file);
    if (!pair?.isConfigured) {
      this.unconfigured.add(folder);
    }
    if (!pair && saysPaired) {
      throw new SlotbookError(
        spell =>
          `It is paired with a script, and no Python here has jupytext to keep that in step. Install jupytext, or write a copy with ${spell('output')}.`
      );
    }
    if (pair?.apart.length) {
      throw new SlotbookError(
        `Its paired script ${path.relative('', pair.apart[0])} differs from it. Bring them in step with "jupytext --sync" first.`
      );
    }
    return !!pair?.scripts.length;
  }

  /** Rewrites the scripts from the notebook `file`. */
  sync(file: string): void {
    this.ask('sync', file);
  }

  private ask(action: 'check' | 'sync', file: string): Pair | undefined {
    for (const python of candidatePythons(this.python)) {
      const args = ['-X', 'utf8', '-c', JUPYTEXT, action, path.resolve(file)];
      const { status, stdout, stderr, error } = spawnSync(python, args, { encoding: 'utf8' });
      if (status === 0) {
        return JSON.parse(stdout.trim().split('\n').at(-1)!);
      }
      if (!error && status !== LACKING) {
        const failure =
          action === 'sync'
            ? 'It is updated, but jupytext could not rewrite its paired script'
            : 'jupytext could not tell whether it is in step with a paired script';
        throw new SlotbookError(`${failure}: ${stderr.trim().split('\n').at(-1)}`);
      }
    }
    return undefined;
  }
}
