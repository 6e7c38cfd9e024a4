/** The one way from a request to a report: fill, run, render, judge, and then write or hold. */
import { messageOf, only, SlotbookError } from '../errors.js';
import { askingAftermath, type Aftermath } from '../kernel/aftermath.js';
import { briefly, ExecutionError, KernelError } from '../kernel/errors.js';
import { runNotebook } from '../kernel/runner.js';
import type { Notebook } from '../notebook/types.js';
import { warningText, type ReportWarning } from '../report/options.js';
import { Review } from '../review/review.js';
import { cellPlace, type Doubt } from './doubts.js';
import { notebookOf } from './fill.js';
import { judge, weigh } from './judge.js';
import { entered, pastOfRequest } from './periods.js';
import { render } from './render.js';
import type { RunHost } from './host.js';
import type { RunContext } from './context.js';
import { isReport, type Outcome, type RunRequest } from './request.js';

/** For a caller that takes what it needs from the outcome, and wants no file. */
export const IN_MEMORY: RunContext = { write: async () => undefined, review: false };

async function run(
  notebook: Notebook,
  { execute, report }: RunRequest,
  host: RunHost,
  { runner: shared, more, signal, onCell, onPrinted }: RunContext,
  onWarning: (message: string) => void
): Promise<{ notebook: Notebook; aftermath?: Aftermath }> {
  const runner = shared ?? host.newRunner();
  const [asking, aftermath] = askingAftermath(runner);
  try {
    const timed = report?.date === 'run';
    const options = { ...execute, timed, more, signal, onCell, onPrinted, onWarning };
    return { notebook: await runNotebook(asking, notebook, options), aftermath };
  } finally {
    await (shared ? undefined : runner.close());
  }
}

/** All of `makeReport` but the writing, for a caller that asks a person in between. */
export async function draftReport(
  request: RunRequest,
  host: RunHost,
  context: RunContext = {}
): Promise<Outcome> {
  const past = context.past ?? (await pastOfRequest(request, host, context.signal));
  const found = [...(past?.doubts ?? []), ...(context.doubts ?? [])];
  const warnings = new Set([...(context.warnings ?? []), ...(past?.warnings ?? [])]);
  function warn(warning: ReportWarning): void {
    const { code, cell, message } = warning;
    if (code) {
      found.push({ code, message, place: cellPlace(cell) });
    } else {
      warnings.add(warningText(warning));
      context.onWarning?.(warning);
    }
  }
  let notebook = notebookOf(request, host);
  let aftermath: Aftermath | undefined;
  try {
    if (request.execute) {
      const onWarning = (message: string): void => warn({ cell: 0, message });
      ({ notebook, aftermath } = await run(notebook, request, host, context, onWarning));
    }
    const contents = await render(notebook, request, host, { ...context, past, aftermath, warn });
    const candidate = { request, host, notebook, contents, aftermath, warn };
    const judged = [...(await judge(candidate)), ...((await context.check?.(candidate)) ?? [])];
    const { doubts, accepted } = weigh([...found, ...judged], [...warnings], request, notebook);
    const state = doubts.length ? 'held' : 'made';
    return { state, notebook, contents, warnings: [...warnings], doubts, accepted, past };
  } catch (thrown) {
    context.signal?.throwIfAborted();
    const error = only(SlotbookError, thrown);
    notebook = error instanceof ExecutionError ? error.notebook : notebook;
    const failed = { ...failure(error), notebook, warnings: [...warnings] };
    const { doubts } = weigh(past?.doubts ?? [], [], request, notebook);
    // A column that is gone stops most templates, and the feed is then the thing to look at.
    return doubts.length && error instanceof ExecutionError
      ? { ...failed, state: 'held', doubts: [...doubts, failureDoubt(error)] }
      : failed;
  }
}

const failure = (error: SlotbookError) =>
  ({ state: 'failed', contents: [], doubts: [], accepted: [], error }) satisfies Partial<Outcome>;

const failureDoubt = (error: ExecutionError): Doubt => ({
  code: 'feed',
  place: '',
  message: `There is no report to release, since the run failed on this data. ${briefly(error)}`
});

/** A held draft, once a person has seen its doubts and accepted them. */
export function released(draft: Outcome): Outcome {
  return { ...draft, state: 'made', doubts: [], accepted: [...draft.accepted, ...draft.doubts] };
}

/** Puts what is not to be sent into the review folder, with the report that it was to replace. */
async function withhold(
  draft: Outcome,
  request: RunRequest,
  review: Review,
  { mayReplace = async () => !!request.force, originOf }: RunContext
): Promise<Outcome> {
  const { outputs, execute } = request;
  // A mistake in the request, or a missing Python, says nothing against what is there.
  if (draft.error && (!execute || draft.error instanceof KernelError)) {
    return draft;
  }
  const replaced = [];
  for (const output of outputs.some(each => isReport(each, request)) ? outputs : []) {
    if (await mayReplace(output)) {
      replaced.push(output);
    }
  }
  const kept = draft.error ? { ...draft, state: 'failed' as const } : draft;
  return { ...draft, ...(await review.keep(kept, outputs, { replaced, originOf })) };
}

/** Writes a draft's files: where they were asked for if it is made, and else in the review folder. */
export async function deliver(
  draft: Outcome,
  request: RunRequest,
  host: RunHost,
  context: RunContext = {}
): Promise<Outcome> {
  const { outputs, force = false } = request;
  const { signal, write = ({ path }, content) => host.files.write(path, content, { force }) } =
    context;
  const review = context.review ?? new Review(host.files, request.review);
  signal?.throwIfAborted();
  let outcome = draft;
  if (draft.state === 'made') {
    try {
      for (const [i, output] of outputs.entries()) {
        await write(output, draft.contents[i]);
      }
    } catch (error) {
      return { ...draft, ...failure(only(SlotbookError, error)) };
    }
    outcome = await entered({ past: context.past, ...draft }, request);
  }
  try {
    if (review && draft.state === 'made') {
      await review.clear(outputs);
    } else if (review) {
      outcome = await withhold(draft, request, review, context);
    }
    await (review && !context.review ? review.writePage() : undefined);
    return outcome;
  } catch (error) {
    const message = `The review folder is not up to date. ${messageOf(only(SlotbookError, error))}`;
    return { ...outcome, warnings: [...outcome.warnings, message] };
  }
}

/**
 * No output is written until all of them are ready. Whatever goes wrong with the user's files or
 * code is in the outcome; this throws only when it is cancelled, for a memory of periods that cannot
 * be used, or for a fault in Slotbook.
 */
export async function makeReport(
  request: RunRequest,
  host: RunHost,
  context: RunContext = {}
): Promise<Outcome> {
  return deliver(await draftReport(request, host, context), request, host, context);
}
