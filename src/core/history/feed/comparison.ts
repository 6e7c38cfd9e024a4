/** What the rules of the feed are given, what they find, and the words that they share. */
import type { Period } from '../period.js';
import type { ColumnProfile, TableProfile } from '../profile.js';

/** One period's file. */
export interface Delivery {
  period: Period;
  /** Its path from the working folder. */
  file: string;
  profile: TableProfile;
}

export interface Comparison {
  now: Delivery;
  /** The same file in earlier periods, oldest first. There is at least one. */
  earlier: Delivery[];
  last: Delivery;
}

export interface Finding {
  /** A sentence that gives both figures, and follows the file's name. */
  message: string;
  /** The column whose values show it. */
  column?: string;
  /** The column whose rows of each day show it. */
  days?: string;
}

export const columnOf = ({ profile }: Delivery, name: string): ColumnProfile | undefined =>
  profile.columns.find(column => column.name === name);

export const count = (number: number): string => number.toLocaleString('en');

export const rowsText = (rows: number): string => `${count(rows)} ${rows === 1 ? 'row' : 'rows'}`;

export function percent(share: number): string {
  return share.toLocaleString('en', {
    style: 'percent',
    maximumFractionDigits: share < 0.1 ? 1 : 0
  });
}

/** Whether two counts differ by more than three standard deviations of chance. */
export const isBeyondChance = (a: number, b: number): boolean =>
  Math.abs(a - b) > 3 * Math.sqrt(Math.max(a, b));

/**
 * Whether `rows` of this period are too many, beside the shares that earlier periods had. A share
 * that was always next to nothing may rise by `fromNone`, and any other by `fromSome`.
 */
export function hasJumped(
  rows: number,
  { now }: Comparison,
  shares: number[],
  limits: { fromNone: number; fromSome: number }
): boolean {
  const [usual, all] = [Math.max(...shares), now.profile.rows];
  const limit = usual < 0.001 ? limits.fromNone : limits.fromSome;
  const chance = 3 * Math.sqrt(all * usual * (1 - usual));
  return rows / all - usual >= limit && rows - usual * all > Math.max(2, chance);
}
