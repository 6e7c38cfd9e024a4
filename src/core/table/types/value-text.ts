/** The types of columns and their values, as text that can be read in one way only. */
import { NAT, TICKS_PER_SECOND } from '../../histogram/grid/column.js';
import { floorDivide } from '../../histogram/grid/order.js';
import type { ColumnType, Precision, TableColumn } from '../table.js';

export function typeOf(column: TableColumn): ColumnType {
  switch (column.kind) {
    case 'category':
      return column.boolean ? 'boolean' : 'text';
    case 'datetime':
      return column.days ? 'date' : 'datetime';
    default:
      return column.kind === 'integer' || column.whole ? 'integer' : 'number';
  }
}

/** Null where the value is missing. */
export function textAt(column: TableColumn, row: number): string | null {
  switch (column.kind) {
    case 'category':
      return column.labels[column.values[row]] ?? null;
    case 'integer':
      return column.valid[row] ? String(column.values[row]) : null;
    case 'number':
      return Number.isNaN(column.values[row]) ? null : String(column.values[row]);
    default: {
      if (column.values[row] === NAT) {
        return null;
      }
      const iso = isoOf(column.values[row], column.unit);
      return column.days ? iso.split('T')[0] : iso + (column.timeZone ? 'Z' : '');
    }
  }
}

export function isoOf(ticks: bigint, unit: Precision): string {
  const perSecond = TICKS_PER_SECOND[unit];
  const seconds = floorDivide(ticks, perSecond);
  const fraction = String(ticks - seconds * perSecond + perSecond)
    .slice(1)
    .replace(/0+$/, '');
  const whole = new Date(Number(seconds) * 1000).toISOString().slice(0, -5);
  return fraction ? `${whole}.${fraction}` : whole;
}
