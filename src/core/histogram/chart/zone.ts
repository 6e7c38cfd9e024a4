import type { DatetimeColumn } from '../counts/column.js';
import { Zone } from '../grid/zone.js';

const zones = new WeakMap<DatetimeColumn, { name: string; zone: Zone }>();

/** The zone that a column's times are shown in: UTC for a name that this runtime does not know. */
export function zoneOf(column: DatetimeColumn): { name: string; zone: Zone } {
  if (!zones.has(column)) {
    const name = column.zone ?? 'UTC';
    try {
      zones.set(column, { name, zone: new Zone(name) });
    } catch {
      zones.set(column, { name: 'UTC', zone: new Zone('UTC') });
    }
  }
  return zones.get(column)!;
}
