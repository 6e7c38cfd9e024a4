/** What a Vega or Vega-Lite chart would fetch. */
import { asText, isRecord } from '../../json/values.js';

const isEmbedded = (address: unknown): boolean => asText(address).startsWith('data:');

/** Whether the chart links to data or images. An image that its rows hold as data is no link. */
export function hasLinks(spec: Record<string, unknown>): boolean {
  const tables: unknown[] = [];
  const addresses: unknown[] = [];
  const formulas = new Map<unknown, string>();
  JSON.stringify(spec, (key, value) => {
    // Rows may have a column that is called "url", which links nothing by itself.
    if (key === 'datasets' || key === 'values') {
      tables.push(...(key === 'datasets' && isRecord(value) ? Object.values(value) : [value]));
      return undefined;
    }
    if (key === 'url') {
      addresses.push(value);
    } else if (isRecord(value) && 'as' in value) {
      formulas.set(value.as, asText(value.calculate ?? value.expr));
    }
    return value;
  });
  const rows = tables.flat().filter(isRecord);
  return addresses.some(address => {
    if (!isRecord(address) || typeof address.field !== 'string') {
      return !isEmbedded(isRecord(address) ? address.value : address);
    }
    const { field } = address;
    const held = rows.map(row => row[field]).filter(Boolean);
    return held.length ? !held.every(isEmbedded) : !/^\s*['"]data:/.test(formulas.get(field) ?? '');
  });
}
