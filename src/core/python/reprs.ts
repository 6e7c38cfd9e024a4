/** Reading what Python's `repr` wrote in an output. */
import { readString } from './constants.js';

const TOKEN = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[^]/g;

/** A text cut at each `separator` that is outside all brackets and strings. */
export function splitOutside(text: string, separator: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const [token] of text.matchAll(TOKEN)) {
    depth += '([{'.includes(token) ? 1 : ')]}'.includes(token) ? -1 : 0;
    if (token === separator && depth === 0) {
      parts.push('');
    } else {
      parts[parts.length - 1] += token;
    }
  }
  return parts.map(part => part.trim());
}

/**
 * A value's `repr` as a reader would write it: `np.float64(3.5)` is `3.5`. No digit is changed,
 * and a missing value has no text.
 */
export function plainValue(written: string): string | undefined {
  const [, maker, inner] = /^([\w.]+)\((.*)\)$/s.exec(written) ?? [];
  const parts = inner === undefined ? [] : splitOutside(inner, ',');
  if (
    /^(?:np\.\w+|Decimal|Timestamp|Timedelta|Period)$/.test(maker) &&
    !/timedelta64/.test(maker)
  ) {
    return plainValue(parts[0])?.replace(/^(\d{4}-\d\d-\d\d)[ T]00:00:00(?:\.0+)?$/, '$1');
  }
  if (maker === 'Figure' && parts[1]?.startsWith('text=')) {
    return parts[0] === 'nan' ? undefined : readString(parts[1].slice('text='.length));
  }
  if (/^datetime\.date(?:time)?$/.test(maker) && parts.every(part => /^\d+$/.test(part))) {
    const digits = parts.map(part => part.padStart(2, '0'));
    return `${digits.slice(0, 3).join('-')} ${digits.slice(3, 6).join(':')}`.trim();
  }
  if (/^(?:None|nan|NaT|<NA>)$/.test(written)) {
    return undefined;
  }
  return readString(written) ?? written.replace(/^np\.(True|False)_$/, '$1').replace(/\n\s*/g, ' ');
}
