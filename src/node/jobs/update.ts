import { statSync } from 'node:fs';
import path from 'node:path';
import { SlotbookError, UsageError } from '../../core/errors.js';
import { checkNotebookSize, readNotebook } from '../../core/notebook/ipynb.js';
import type { Notebook } from '../../core/notebook/types.js';
import type { Doubt } from '../../core/run/doubts.js';
import type { FileContent } from '../../core/run/files.js';
import { pastOf } from '../../core/run/periods.js';
import { IN_MEMORY, makeReport } from '../../core/run/pipeline.js';
import { refuseTogether, type Outcome, type RunOptions } from '../../core/run/request.js';
import { checkOutput, writeOutput } from '../files/output.js';
import { readText } from '../files/read.js';
import { JupytextPairs } from './jupytext-pairs.js';
import { outputFormat } from './outputs.js';
import { localHost, runOptions } from './run.js';
import { TemplateFinder } from './template-finder.js';
import { hasFills, planUpdate, type Update, type UpdateRequest } from './update-plan.js';

export interface PlannedUpdate extends Update {
  file: string;
  /** The file's text when it was read, and the notebook that it held. */
  text: string;
  original: Notebook;
  /** Where it is to be written, if anywhere. */
  output?: string;
  /** It is to be replaced, and jupytext pairs it with a script. */
  isPaired: boolean;
}

export class NotFromTemplate extends SlotbookError {
  override name = 'NotFromTemplate';
}

/** Updates any number of notebooks in two steps, so that all can be planned before one is written. */
export class UpdateJob {
  private readonly options: RunOptions;
  private readonly finder: TemplateFinder;
  private readonly pairs: JupytextPairs;

  /** With `several` notebooks, the output is a folder. */
  constructor(
    private readonly request: UpdateRequest,
    private readonly several = false
  ) {
    const writing = ['output', 'inPlace', 'set', 'values', 'execute', 'forget'] as const;
    refuseTogether(request, 'check', [...writing, 'keepTemplate']);
    refuseTogether(request, 'keepTemplate', ['template']);
    refuseTogether(request, 'inPlace', ['output']);
    this.options = runOptions(request, [{ format: 'ipynb' }]);
    this.finder = new TemplateFinder(request.python);
    this.pairs = new JupytextPairs(request.python);
  }

  outputOf(file: string): string | undefined {
    const { output, inPlace } = this.request;
    if (output === undefined) {
      return inPlace ? file : undefined;
    }
    if (/[/\\]$/.test(output) || statSync(output, { throwIfNoEntry: false })?.isDirectory()) {
      return path.join(output, path.basename(file));
    }
    if (this.several) {
      throw new UsageError(
        'For several notebooks, the output must be a folder, such as "updated/".'
      );
    }
    outputFormat(output, undefined, ['ipynb']);
    return output;
  }

  async plan(file: string): Promise<PlannedUpdate> {
    const { request, finder } = this;
    const text = await readText(file, checkNotebookSize);
    const [original, output] = [readNotebook(text, file), this.outputOf(file)];
    if (!hasFills(original)) {
      throw new NotFromTemplate('It has no cells that were made from a template.');
    }
    if (output !== undefined && !request.inPlace) {
      checkOutput(output, { force: request.force, inputs: [file] });
    }
    const place = { file, output: output === '-' ? file : (output ?? file) };
    const update = await planUpdate(original, place, request, finder);
    const isReplaced = !!request.inPlace && (!!request.execute || update.notebook !== original);
    const isPaired = isReplaced && this.pairs.check(file, original);
    return { file, text, original, output, isPaired, ...update };
  }

  /** Runs the updated notebook if that is asked for, and writes it. A failed run replaces nothing. */
  async finish(update: PlannedUpdate, signal: AbortSignal): Promise<Outcome> {
    const { file, text, original, notebook: source, output, isPaired } = update;
    const { pairs } = this;
    const { cwd = path.dirname(file), inPlace, execute } = this.request;
    async function replace(_: unknown, content: FileContent): Promise<void> {
      if ((await readText(file, checkNotebookSize)) !== text) {
        throw new SlotbookError('It was saved by someone else meanwhile, and is left as it is.');
      }
      // A script may have been edited during the run.
      const hasScript = isPaired && (!execute || pairs.check(file, original));
      await writeOutput(file, content, { force: true });
      if (hasScript) {
        pairs.sync(file);
      }
    }
    const isLeft = output === undefined || (inPlace && !execute && source === original);
    const host = localHost({ ...this.request, cwd }, []);
    const [doubts, warnings]: [Doubt[], string[]] = [[], [...update.warnings]];
    // Its feed is checked. It may have been edited, so its figures do not enter the memory.
    for (const filled of execute ? update.revised : []) {
      const past = await pastOf(filled, host, this.options, { outputs: [], signal });
      doubts.push(...(past?.doubts ?? []));
      warnings.push(...(past?.warnings ?? []));
    }
    return makeReport(
      { ...this.options, source, outputs: [{ path: output ?? file, format: 'ipynb' }] },
      host,
      { ...(isLeft ? IN_MEMORY : inPlace && { write: replace }), signal, doubts, warnings }
    );
  }
}
