/** Rewriting all of a notebook's cells, where the template may have split or joined them. */
import { getOrInsert } from '../grouping.js';
import { joinText, type Metadata } from '../notebook/types.js';
import type { Comparison } from './comparison.js';
import { findHeirs, newNeighbours } from './heirs.js';
import type { Part } from './merge.js';
import { moveEdits, receivedParts, receiverOf, type Receiver } from './moved-edits.js';
import { linesOf, type Piece } from './pieces.js';
import { joined, markedBefore, rewriteCell, type CellText, type Rewriting } from './rewriting.js';
import { mergeSettings } from './settings.js';

/** What a new cell takes over from the notebook's cells that had its lines. */
export interface Inheritance {
  /** The key of the cell that it was split from. */
  parent?: string;
  /** Its metadata, with the tags that the user gave that cell. */
  metadata?: Metadata;
  /** Its text with the user's edits, and the index of the cell that had those. */
  parts?: Part[];
  editedIn?: number;
}

/** What the revision makes of each cell of the notebook, by index, and of each new one, by key. */
export function rewriteAll(
  cells: readonly CellText[],
  { keys, lineages, holders }: Comparison
): { rewritings: Map<number, Rewriting>; added: Map<string, Inheritance> } {
  const sources = holders.map(({ source }) => source);
  const held = cells.map((): Piece[] => []);
  lineages.forEach(({ pieces }) => pieces.forEach(piece => held[piece.index].push(piece)));
  held.forEach(here => here.sort((a, b) => a.line - b.line));
  const heirs = findHeirs(lineages);
  const gainers = new Set([...heirs.values()].flat());
  const rewrite = (index: number, source = sources[index]): Rewriting => {
    const here = held[index];
    const isJoined = gainers.has(here.at(-1)!.key);
    const rewriting = rewriteCell({ ...cells[index], source }, here, lineages, sources, isJoined);
    return { ...rewriting, cell: { ...rewriting.cell, source: cells[index].source } };
  };
  const rewritings = new Map(
    held.flatMap((here, index) => (here.length > 0 ? [[index, rewrite(index)] as const] : []))
  );

  const added = new Map<string, Inheritance>();
  for (const [parent, takers] of heirs) {
    const { before, pieces } = lineages.get(parent)!;
    for (const key of takers.filter(each => !lineages.get(each)!.before && pieces.length > 0)) {
      const [written, present] = [before!.filled!, cells[pieces[0].index]].map(each => ({
        tags: each.metadata.tags
      }));
      const metadata = mergeSettings(
        written,
        lineages.get(key)!.after!.formatted.metadata,
        present
      );
      added.set(key, { parent, metadata });
    }
  }

  const places = new Map(keys.map((key, at) => [key, at]));
  /** By the index of a notebook's cell, or the key of a new one. */
  const receivers = new Map<number | string, Receiver>();
  const receiverFor = (key: string, donor: number): Receiver | undefined => {
    const { before, after, pieces } = lineages.get(key)!;
    const id = before ? pieces[0]?.index : key;
    if (id === donor || (before && pieces.length !== 1)) {
      return undefined;
    }
    return getOrInsert(receivers, id, () =>
      typeof id === 'string'
        ? receiverOf(after!, [linesOf(joinText(after!.formatted.source))])
        : receiverOf(after!, rewritings.get(id)!.parts, linesOf(sources[id]))
    );
  };

  for (const [index, { shares }] of rewritings) {
    const base = joined(shares.map(({ before }) => before));
    // A cell that is rewritten again would lose the edits that it has taken.
    if (base.join('\n') === sources[index] || receivers.get(index)?.edits.length) {
      continue;
    }
    let edited = linesOf(sources[index]);
    shares.forEach(({ piece: { key }, before, after }, at) => {
      const lineage = lineages.get(key)!;
      const [cell, own] = [markedBefore(lineage), lineage.after];
      const near = newNeighbours(lineages, keys, places.get(key) ?? -2);
      const others = new Set([...(heirs.get(key) ?? []), ...near]);
      if (cell?.raw.cell_type !== cells[index].cell_type || others.size === 0) {
        return;
      }
      const remainder = own && receiverOf(own, [after]);
      const ordered = [...others, key]
        .sort((a, b) => (places.get(a) ?? 0) - (places.get(b) ?? 0))
        .flatMap(each => (each === key ? remainder : receiverFor(each, index)) ?? []);
      const to = joined(shares.slice(0, at + 1).map(share => share.before)).length;
      const range = { from: to - before.length, to };
      edited = moveEdits({ cell, base, range, remainder, receivers: ordered }, edited);
      for (const other of [...others].filter(each => receivers.get(each)?.edits.length)) {
        added.set(other, { editedIn: index, ...added.get(other) });
      }
    });
    if (edited.join('\n') !== sources[index]) {
      rewritings.set(index, rewrite(index, edited.join('\n')));
      receivers.delete(index);
    }
  }

  for (const [id, receiver] of [...receivers].filter(([, { edits }]) => edits.length > 0)) {
    const parts = receivedParts(receiver);
    if (typeof id === 'string') {
      added.set(id, { ...added.get(id), parts });
    } else {
      rewritings.set(id, { ...rewritings.get(id)!, parts, isEdited: true });
    }
  }
  return { rewritings, added };
}
