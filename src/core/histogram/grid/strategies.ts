import { GridError, quote } from './errors.js';
import type { Statistics, StatisticsOptions } from './statistics.js';

/** The rules that choose a bin width from the data. */
export const STRATEGIES = ['auto', 'fd', 'scott', 'sturges', 'rice', 'sqrt'] as const;
export type Strategy = (typeof STRATEGIES)[number];

/** The most bins that a strategy gives. */
export const MAX_STRATEGY_BINS = 10_000;

interface Rule {
  needs?: keyof StatisticsOptions;
  /** How many bins span the data, perhaps with a fraction; not finite where the rule is undefined. */
  bins(statistics: Statistics): number;
}

/** Half of `high - low`, which cannot overflow. */
export function halfSpan(low: number | bigint, high: number | bigint): number {
  return typeof low === 'bigint' && typeof high === 'bigint'
    ? Number(high - low) / 2
    : Number(high) / 2 - Number(low) / 2;
}

function sturges({ count }: Statistics): number {
  return Math.round(Math.log2(count)) + 1;
}

function freedmanDiaconis({ count, min, max, interquartileRange }: Statistics): number {
  return interquartileRange ? (halfSpan(min, max) / interquartileRange) * Math.cbrt(count) : NaN;
}

function scott({ count, min, max, deviation }: Statistics): number {
  const factor = Math.cbrt((24 * Math.sqrt(Math.PI)) / count);
  return deviation ? ((halfSpan(min, max) / deviation) * 2) / factor : NaN;
}

const RULES: Record<Strategy, Rule> = {
  auto: { needs: 'quartiles', bins: data => Math.max(sturges(data), freedmanDiaconis(data) || 0) },
  fd: { needs: 'quartiles', bins: freedmanDiaconis },
  scott: { needs: 'deviation', bins: scott },
  sturges: { bins: sturges },
  rice: { bins: ({ count }) => Math.round(2 * Math.cbrt(count)) },
  sqrt: { bins: ({ count }) => Math.round(Math.sqrt(count)) }
};

function ruleOf(strategy: Strategy): Rule {
  if (!STRATEGIES.includes(strategy)) {
    throw new GridError(`${quote(strategy)} is not a strategy. Use ${STRATEGIES.join(', ')}.`);
  }
  return RULES[strategy];
}

/** Which of the dearer statistics a strategy reads. */
export function needsOf(strategy: Strategy): StatisticsOptions {
  const { needs } = ruleOf(strategy);
  return { quartiles: needs === 'quartiles', deviation: needs === 'deviation' };
}

/** How many bins a strategy spans the data with: above 0, at most `limit`, perhaps a fraction. */
export function binsBy(strategy: Strategy, statistics: Statistics, limit: number): number {
  const wanted = ruleOf(strategy).bins(statistics) || sturges(statistics);
  // One far outlier can ask for trillions. More bins than values would then show nothing more.
  const bins = wanted > limit ? Math.min(limit, statistics.count) : wanted;
  return bins > 0 ? bins : 1;
}
