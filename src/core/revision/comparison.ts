/** A notebook's cells beside the revision that they show and the one that they are to show. */
import { joinText, type Metadata } from '../notebook/types.js';
import type { FilledTemplate } from '../template/types.js';
import { assignKeys } from './alignment.js';
import { recordOf, type Fill } from './fills.js';
import { findPieces, type Holder } from './pieces.js';
import type { NotebookRecord } from './record.js';
import type { CellText, Lineage } from './rewriting.js';
import { baseOf, readVersion, recordedBase, type Formatter, type Version } from './version.js';

export interface RevisionRequest {
  cells: readonly CellText[];
  /** The notebook's `metadata.slotbook`, and the record in it. */
  slotbook: Metadata;
  record: NotebookRecord;
  fill: Fill;
  /** The fill's template, or a later version of it, with the new inputs and unformatted. */
  revised: FilledTemplate;
  format: Formatter;
}

export interface Comparison {
  /** The number of the new revision, and the key of each of its cells. */
  number: number;
  keys: string[];
  /** The revision that the fill shows, and with it the earlier ones that a pasted cell shows. */
  current: Version;
  versions: Version[];
  holders: Holder[];
  lineages: Map<string, Lineage>;
}

export async function compare(request: RevisionRequest): Promise<Comparison> {
  const { cells, record, fill, revised, format } = request;
  const { revisions } = record.fills[fill.id];
  const owns = cells.map(cell => recordOf(cell, record));
  const recordedCells = fill.cells.map(index => ({ own: owns[index]!, cell: cells[index] }));
  const versions = new Map<number, Version>();
  for (const shown of new Set(recordedCells.map(({ own }) => own.revision))) {
    const its = recordedCells.filter(({ own }) => own.revision === shown);
    versions.set(shown, await readVersion(record, revisions[shown], its, format));
  }
  const holders = cells.map((cell, index): Holder => {
    const [own, source] = [owns[index], joinText(cell.source)];
    if (own?.fill !== fill.id) {
      const isKept = own && Object.hasOwn(record.texts, own.digest);
      return { source, base: own && baseOf(undefined, isKept ? record.texts[own.digest] : source) };
    }
    const known = versions.get(own.revision)!.cells.find(({ key }) => key === own.key);
    return { source, key: own.key, base: recordedBase(record, { own, cell }, known) };
  });

  const current = versions.get(fill.revision)!;
  const number = Math.max(...Object.keys(revisions).map(Number)) + 1;
  const keys = assignKeys(current, revised, number);
  const formatted = await format(revised.notebook);
  const lineages = new Map<string, Lineage>();
  const add = (key: string, known: Partial<Lineage>) =>
    lineages.set(key, { pieces: [], ...lineages.get(key), ...known });
  findPieces(holders, current).forEach((pieces, key) => add(key, { pieces }));
  current.cells.forEach(before => add(before.key, { before }));
  keys.forEach((key, at) =>
    add(key, {
      after: {
        raw: revised.notebook.cells[at],
        marks: revised.marks[at],
        origin: revised.origins[at],
        formatted: formatted.cells[at]
      }
    })
  );
  return { number, keys, current, versions: [...versions.values()], holders, lineages };
}
