/** What Arrow and pandas store beside Parquet's own types: zones, periods and the index. */
import { tableFromIPC } from '@uwdata/flechette';
import type { FileMetaData } from 'hyparquet';
import { fromBase64 } from '../../text/binary.js';

export interface Annotation {
  zone?: string;
  /** The frequency of pandas' periods, such as `M`. */
  period?: string;
  /** Of a duration. */
  ticksPerHour?: number;
}

/** A level of a frame's index that has a name: a stored column, or else a range of integers. */
export interface IndexLevel {
  name: string;
  range?: { start: number; step: number };
}

export interface Annotations {
  fields: Map<string, Annotation>;
  index: IndexLevel[];
}

/** Arrow's number for the type of durations. Its units are numbered from seconds, by thousands. */
const DURATION = 18;

/** pandas' name for a level of the index that has none. */
export const isUnnamedLevel = (name: string): boolean => /^__index_level_\d+__$/.test(name);

export function annotationsOf({ key_value_metadata: pairs }: FileMetaData): Annotations {
  const stored = (name: string) => pairs?.find(({ key }) => key === name)?.value;
  const annotations: Annotations = { fields: new Map(), index: [] };
  const annotate = (name: string, more: Annotation) =>
    annotations.fields.set(name, { ...annotations.fields.get(name), ...more });
  try {
    const { columns = [], index_columns: levels = [] } = JSON.parse(stored('pandas') ?? '{}');
    for (const { field_name: name, metadata, numpy_type: type } of columns) {
      const zone = typeof metadata?.timezone === 'string' ? metadata.timezone : undefined;
      annotate(name, { zone, period: /^period\[(.+)\]$/.exec(type)?.[1] });
    }
    for (const level of levels) {
      if (typeof level === 'string' ? !isUnnamedLevel(level) : level.name != null) {
        const range =
          typeof level === 'string' ? undefined : { start: +level.start, step: +level.step };
        annotations.index.push({ name: String(level.name ?? level), range });
      }
    }
    const schema = stored('ARROW:schema');
    for (const { name, type } of schema ? tableFromIPC(fromBase64(schema)).schema.fields : []) {
      if ('timezone' in type && type.timezone) {
        annotate(name, { zone: type.timezone });
      } else if (type.typeId === DURATION) {
        annotate(name, { ticksPerHour: 3600 * 1000 ** type.unit });
      }
    }
  } catch {
    // Parquet's own types still give each value, and a time is still the right instant.
  }
  return annotations;
}
