/** Bounds that are not known until the fill: another slot's value, or a relative date. */
import { Float } from '../../python/literal.js';
import type { Slot } from '../types.js';
import { relativeDate } from './dates.js';
import { checkBounds, literalBounds, type SlotValue } from './slot-types.js';

function sizeOf({ type, value, text }: SlotValue): number | bigint | string | undefined {
  const number = value instanceof Float ? value.value : value;
  return type === 'date'
    ? text
    : typeof number === 'number' || typeof number === 'bigint'
      ? number
      : undefined;
}

/** Refuses a value that is beyond such a bound. A slot with no value bounds nothing. */
export function checkMovingBounds(
  slot: Slot,
  value: SlotValue,
  other: (name: string) => { label: string; value: SlotValue } | undefined,
  today: string
): void {
  const size = value.items?.length ?? sizeOf(value);
  for (const side of ['min', 'max'] as const) {
    const bound = slot[side];
    if (typeof bound !== 'string' || literalBounds(slot)[side] !== undefined) {
      continue;
    }
    const named = other(bound);
    const limit = named ? sizeOf(named.value) : relativeDate(bound, today);
    if (size !== undefined && (typeof limit === 'string') === (typeof size === 'string')) {
      checkBounds({ [side]: limit }, size, value.items && 'items', named?.label ?? bound);
    }
  }
}
