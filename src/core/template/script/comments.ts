/**
 * A `Template` is filled before jupytext splits it into cells, and by then a comment may be
 * Markdown, a magic or a cell marker. This writes values for what their comment will become.
 */
import { countWhile } from '../../bisection.js';
import { attempt, quoted } from '../../errors.js';
import { getOrInsert } from '../../grouping.js';
import { entity } from '../../markdown/escaping.js';
import { findCoda } from '../../notebook/coda.js';
import { isCodaTitle } from '../../notebook/coda-title.js';
import { isMagic } from '../../notebook/jupytext/magics.js';
import { readScript, type ScriptCell } from '../../notebook/script.js';
import { repr } from '../../python/literal.js';
import {
  applyWritings,
  Refusal,
  replace,
  runEnd,
  type Edit,
  type Span,
  type Writing
} from '../../text/edits.js';
import { placeInFile } from '../../text/excerpt.js';
import { FileError } from '../../text/file-error.js';
import { Lines } from '../../text/lines.js';
import { COMMENT_GUARD, writeDatum, type Datum } from '../fill/datum.js';
import { readSheet, type Sheet, type Site } from '../read/sites.js';

/** A writing in a comment, with the language in which its lines have to be kept inert. */
export interface Guarded {
  writing: Writing;
  /** It is the caller's own code, which may well hold a Coda. */
  verbatim?: boolean;
  guard?: 'markdown' | 'code';
}

const MARKER = /^\s*#\s*(?:%%|\+|-\s*$|<codecell>|In\[|(?:end)?region|\{\{\{|\}\}\})/;

function isStructural(line: string, guard: Guarded['guard']): boolean {
  return (
    MARKER.test(line) || isCodaTitle(line.replace(/^[\s#]*/, '')) || isMagic(line, guard === 'code')
  );
}

export class ScriptComments {
  private cells?: ScriptCell[];
  private readonly sheets = new Map<ScriptCell, { sheet: Sheet; byOffset: Map<number, Site> }>();
  private readonly markers = new Map<number, boolean>();

  constructor(private readonly sheet: Sheet) {}

  /** The language of the cell that a comment will be in. */
  guardAt(site: Site): Guarded['guard'] {
    return this.cellAt(site)?.cell_type === 'markdown' ? 'markdown' : 'code';
  }

  write(site: Site, datum: Datum): Guarded {
    const { context } = site;
    if (context.kind !== 'comment' || context.enclosure.magic) {
      return { writing: writeDatum(this.sheet, site, datum) };
    }
    const ownLine = this.sheet.lines.opens(context.start);
    const cell = ownLine ? this.cellAt(site) : undefined;
    if (ownLine && !cell && this.isMarker(context.start)) {
      const text = datum.text ?? repr(datum.value);
      if (!/^[\p{L}\p{N} _,'-]*$/u.test(text)) {
        throw new Refusal(
          `stands in a cell marker, which can hold only plain words, not ${quoted(text)}`
        );
      }
      return { writing: replace(site, text) };
    }
    const guard = cell?.cell_type === 'markdown' ? 'markdown' : 'code';
    // A `repr` is code, and is left as Python writes it even in Markdown.
    const inner =
      cell && (guard === 'code' || datum.text !== undefined) ? this.sheetOf(cell) : undefined;
    const innerSite = inner?.byOffset.get(site.from);
    if (
      !cell ||
      !inner ||
      !innerSite ||
      (innerSite.context.kind === 'comment' && !innerSite.context.enclosure.magic)
    ) {
      return { writing: writeDatum(this.sheet, site, datum), guard };
    }
    const moved = ({ from, to, insert }: Edit): Edit => ({
      from: this.fileOffset(cell, inner.sheet.lines, from),
      to: this.fileOffset(cell, inner.sheet.lines, to),
      insert: insert.replaceAll('\n', '\n# ')
    });
    const [value, ...delimiters] = writeDatum(inner.sheet, innerSite, datum).map(moved);
    return {
      writing: [value, ...delimiters],
      guard: cell.cell_type === 'code' ? undefined : guard
    };
  }

  /** The filled text, in which no line that a value is on has come to mean something else. */
  render(guarded: readonly Guarded[]): string {
    const { source, lines: sourceLines } = this.sheet;
    const { text, spans } = applyWritings(
      source,
      guarded.map(({ writing }) => writing)
    );
    const lines = new Lines(text);
    const seen = new Set<number>();
    const guards: Writing[] = [];
    const order = guarded
      .map((fill, index) => ({ ...fill, span: spans[index] }))
      .filter(({ guard }) => guard);
    for (const { writing, guard, span } of order.sort((a, b) => a.span.from - b.span.from)) {
      const first = lines.indexOf(span.from);
      for (let index = first; index <= lines.indexOf(span.to); index++) {
        if (seen.has(index)) {
          continue;
        }
        seen.add(index);
        const line = lines.span(index);
        const written = text.slice(line.from, line.to);
        const own = sourceLines.around(writing[0].from);
        const wasStructural =
          index === first && isStructural(source.slice(own.from, own.to), guard);
        const opensHeader = index < 3 && /^# ?---\s*$/.test(written);
        if (
          written.includes('#') &&
          !wasStructural &&
          (opensHeader || isStructural(written, guard))
        ) {
          guards.push(
            guardAt(text, Math.max(span.from, runEnd(text, line.from, ' \t#')), line, guard)
          );
        }
        // On the first two lines of a file, this would declare its encoding.
        const coding = index < 2 ? written.search(/(?<=coding)[:=]/) + line.from : -1;
        if (coding >= Math.max(span.from, line.from) && coding < span.to) {
          guards.push(replace({ from: coding, to: coding }, ' '));
        }
      }
    }
    return applyWritings(text, guards).text;
  }

  private isMarker(start: number): boolean {
    const { source, lines } = this.sheet;
    return getOrInsert(this.markers, start, () =>
      MARKER.test(source.slice(start, lines.around(start).to))
    );
  }

  private cellAt(site: Site): ScriptCell | undefined {
    const cells = (this.cells ??= cellsOf(this.sheet.source));
    const line = this.sheet.lines.indexOf(site.from) + 1;
    const cell: ScriptCell | undefined =
      cells[countWhile(cells, ({ origins }) => origins[0].line <= line) - 1];
    const holds = cell?.source && line <= cell.origins.at(-1)!.line;
    return holds && line !== cell.markerLine ? cell : undefined;
  }

  private sheetOf(cell: ScriptCell) {
    return getOrInsert(this.sheets, cell, () => {
      const sheet = readSheet(cell.source, cell.cell_type, () => true);
      const byOffset = new Map(
        sheet.sites.map(site => [this.fileOffset(cell, sheet.lines, site.from), site])
      );
      return { sheet, byOffset };
    });
  }

  private fileOffset(cell: ScriptCell, lines: Lines, offset: number): number {
    const { line, column } = placeInFile(cell, lines.placeOf(offset));
    return this.sheet.lines.starts[line - 1] + column - 1;
  }
}

/** The runs of a script's cells that lie in a Coda, and out of one. */
function codaOutline(source: string): string {
  const extents = findCoda(cellsOf(source)).map(({ extent }) => (extent === 'none' ? 'out' : 'in'));
  return ['out', ...extents].filter((extent, index, all) => extent !== all[index - 1]).join(' ');
}

/** Whether filling has opened or closed a Coda. A value may empty a cell, so cells are not paired. */
export function movesCoda(before: string, after: string): boolean {
  return codaOutline(before) !== codaOutline(after);
}

function guardAt(text: string, from: number, line: Span, guard: Guarded['guard']): Writing {
  if (guard === 'code' || from >= line.to) {
    return replace({ from, to: from }, COMMENT_GUARD);
  }
  const at = runEnd(text, from, '*_`');
  const [char] = text.slice(at, at + 2);
  return replace({ from: at, to: at + char.length }, entity(char));
}

/** A script that jupytext cannot read will never be a notebook, so its comments stay comments. */
function cellsOf(source: string): ScriptCell[] {
  return attempt(FileError, () => readScript(source).cells) ?? [];
}
