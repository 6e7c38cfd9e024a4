/** Resuming a row that is held. If nothing has changed, it is judged again and does not run. */
import * as v from 'valibot';
import type { Review } from '../review/review.js';
import { weigh } from '../run/judge.js';
import { released } from '../run/pipeline.js';
import type { Outcome } from '../run/request.js';
import type { FilledTemplate } from '../template/types.js';
import type { Target } from './destination.js';
import type { BatchPlan, Job } from './jobs.js';

const text = v.optional(v.string());

/** The origin that a ledger would have, and a digest of the earlier periods. */
const heldOrigin = v.object({ from: text, reads: text, basis: text });

export interface HeldRow {
  draft: Outcome;
  originOf(target: Target): v.InferOutput<typeof heldOrigin>;
}

/** Undefined unless every file of the row is in review as it was left, and up to date. */
export async function recallHeld(
  { row, targets, past }: Job,
  source: FilledTemplate,
  { request, ingredients }: BatchPlan,
  review: Review
): Promise<HeldRow | undefined> {
  const held = request.resume && (await review.recall(row.outputs));
  const origins = v.safeParse(v.array(v.optional(heldOrigin)), held && held.origins);
  if (!held || !origins.success) {
    return undefined;
  }
  // It waits for the earlier periods of this batch.
  await past?.forPage();
  for (const [i, target] of targets.entries()) {
    const origin = origins.output[i];
    const isCurrent = async (): Promise<boolean> =>
      origin?.basis === past?.basis && ingredients.isUnchanged(source, target!, origin);
    if (target && !(origin && (request.release || (await isCurrent())))) {
      return undefined;
    }
  }
  const { notebook, contents, warnings } = held;
  // The feed has been checked afresh, and this run may be less strict than that one.
  const own = held.doubts.filter(({ code }) => code !== 'feed' && code !== 'warning');
  const weighed = weigh([...(past?.doubts ?? []), ...own], warnings, request, notebook);
  // Running is the cure for that.
  if (!request.release && weighed.doubts.some(({ code }) => code === 'stale')) {
    return undefined;
  }
  const draft: Outcome = { state: 'held', notebook, contents, warnings, past, ...weighed };
  return {
    draft: request.release || !draft.doubts.length ? released(draft) : draft,
    originOf: target => origins.output[targets.indexOf(target)]!
  };
}
