/** What a report is about: its period, its data files, and the values that tell it from others. */
import { dataPathsOf, WILDCARD } from '../run/data-paths.js';
import { relativePath } from '../run/files.js';
import type { RunHost, TableRequest } from '../run/host.js';
import { dialectOf, textColumnsOf } from '../template/inputs/answers.js';
import { holdsSecret, isFollowing, readSlot } from '../template/inputs/defaults.js';
import { isBlank } from '../template/inputs/reading.js';
import { rewriteInputs, type SlotInUse } from '../template/inputs/uses.js';
import { findReaders } from '../template/read/readers.js';
import type { FilledTemplate, NotebookTemplate } from '../template/types.js';
import { periodOf, periodOfFile, type Period } from './period.js';
import type { ReportEntry } from './record.js';

const TABLE_NAME = /\.(?:csv|tsv|parquet|xls[xm]|jsonl|ndjson)(?:\.gz|\.zip)?$/i;

export interface DataFile extends TableRequest {
  slot: string;
  /** Its path from the folder that holds the memory. */
  file: string;
  isTable: boolean;
  /** Only a Coda uses it, so readers are not told of it. */
  isPrivate: boolean;
}

export interface Subject extends Pick<ReportEntry, 'values' | 'moving'> {
  period?: Period;
  /** The slots among `values` that were left to their defaults. */
  defaults: string[];
  data: DataFile[];
}

const keyOf = ({ path, slot }: SlotInUse): string => [...path, slot.name].join('.');

const writtenBy = new WeakMap<NotebookTemplate, Set<string>>();

function isWritten({ template, slot }: SlotInUse): boolean {
  if (!writtenBy.has(template)) {
    writtenBy.set(template, findReaders(template.body.cells).written);
  }
  return writtenBy.get(template)!.has(slot.name);
}

function isOnlyInCoda({ template, slot }: SlotInUse): boolean {
  const word = new RegExp(`\\b${slot.name}\\b`);
  const users = template.body.cells.filter(({ source }) => word.test(source));
  return users.length > 0 && users.every(({ coda }) => coda === 'whole');
}

/** Paths are kept from `home`, so that they are the same from any working folder. */
export function subjectOf(
  { template, inputs }: Pick<FilledTemplate, 'template' | 'inputs'>,
  { files, folder }: Pick<RunHost, 'files' | 'folder'>,
  home: string
): Subject {
  const subject: Subject = { values: {}, moving: {}, defaults: [], data: [] };
  for (const use of dataPathsOf(template, inputs)) {
    const { slot, given, isDeclared, inherited } = use;
    if (isDeclared && !inherited && !holdsSecret(use.template, slot.name)) {
      const [key, file] = [keyOf(use), relativePath(files, home, files.resolve(given, folder))];
      subject.moving[key] = key in subject.moving ? `${subject.moving[key]}, ${file}` : file;
      if (!WILDCARD.test(given) && !isWritten(use)) {
        subject.data.push({
          ...{ slot: key, file, path: given, isPrivate: isOnlyInCoda(use) },
          isTable: !!slot.table || TABLE_NAME.test(given),
          dialect: dialectOf(use.template, slot, use.inputs),
          text: textColumnsOf(use.template, slot, use.inputs)
        });
      }
    }
  }
  const texts: [slot: string, text: string][] = [];
  rewriteInputs(template, inputs, use => {
    const { slot, inherited } = use;
    const [key, reading] = [keyOf(use), readSlot(use.template, slot, use.inputs)];
    // Prose is written anew for each period.
    const isLeftOut = inherited || holdsSecret(use.template, slot.name) || slot.type === 'markdown';
    if (isLeftOut || reading.state !== 'valid') {
      return undefined;
    }
    if (key === template.period) {
      subject.period = (slot.type === 'path' ? periodOfFile : periodOf)(reading.text);
      // A file with no date in its name is a period, and says no more.
      if (!subject.period.days) {
        delete subject.moving[key];
      }
    } else if (reading.type === 'date' && slot.type !== 'value') {
      subject.moving[key] = reading.text;
    } else if (!(key in subject.moving) && !isFollowing(slot, use.inputs[slot.name])) {
      texts.push([key, withoutPassword(reading.text)]);
      subject.defaults.push(...(isBlank(slot, use.inputs[slot.name]) ? [key] : []));
    }
    return undefined;
  });
  // A title or an address may say the period. A short number is in many a text by chance.
  const { label = '' } = subject.period ?? {};
  const isDistinct = subject.period?.days !== undefined && /\D/.test(label);
  for (const [key, text] of texts) {
    subject.values[key] = isDistinct ? text.replaceAll(label, '*') : text;
  }
  return subject;
}

const withoutPassword = (text: string): string => text.replace(/(?<=:\/\/)[^/@\s]*@/g, '');
