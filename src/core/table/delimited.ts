/** Delimited text. It is read once to settle the types from every cell, then for the values. */
import { quoted } from '../errors.js';
import { checkAnswers } from './answers.js';
import { asTyped } from './columns.js';
import { EncodingError, encodingOf, legacyEncodingOf, textOf } from './encoding.js';
import { AmbiguousTableError, TableError } from './errors.js';
import { Evidence } from './evidence.js';
import { checkValues, type Format, indicesOf } from './format.js';
import { converterOf } from './inference.js';
import { type Layout, layoutOf } from './layout.js';
import { isBlank, rowsOf, type TextRow } from './records.js';
import type { ByteSource, Dialect, TableFile, TableOptions } from './types.js';

/** The start of a file is read until it has this many lines, or this many characters. */
const START = { lines: 30, characters: 16_000_000 };

const TOTAL = /^((grand )?totals?|sum|summe|gesamt|totaal|totale):?$/i;

class DelimitedText {
  /** Counted by the latest reading. */
  blankRows = 0;

  private constructor(
    private readonly source: ByteSource,
    private readonly options: TableOptions,
    private readonly encoding: string,
    readonly layout: Layout
  ) {}

  /** Runs `use`, and once more if it meets a byte that shows the file not to be UTF-8. */
  static async use<T>(
    source: ByteSource,
    options: TableOptions,
    use: (text: DelimitedText) => T | Promise<T>
  ): Promise<T> {
    const { dialect = {} } = options;
    checkAnswers(source.name, dialect);
    const attempt = async (encoding: string) => {
      const layout = await DelimitedText.sniff(source, encoding, dialect);
      return use(new DelimitedText(source, options, encoding, layout));
    };
    try {
      return await attempt(dialect.encoding ?? (await encodingOf(source)));
    } catch (error) {
      if (error instanceof EncodingError && error.encoding === 'utf-8') {
        return attempt(legacyEncodingOf(source.name, error));
      }
      throw error;
    }
  }

  private static async sniff(source: ByteSource, encoding: string, dialect: Dialect) {
    const start = { file: source.name, text: '', final: true };
    let lines = -Number(dialect.header ?? 0);
    for await (const { text, end } of textOf(source, encoding, !dialect.encoding)) {
      start.text += text;
      start.final = end === source.size;
      lines += text.split('\n').length - 1;
      if (lines >= START.lines || start.text.length > START.characters) {
        break;
      }
    }
    const layout = layoutOf(start, dialect);
    if (encoding === 'windows-1252' && !dialect.encoding) {
      layout.notes.push('The text is not UTF-8, and was read as Windows-1252.');
    }
    return layout;
  }

  /** The rows of data, each with no more cells than there are names, and the share read. */
  async *batches(
    firstLine = this.layout.firstLine
  ): AsyncGenerator<{ rows: TextRow[]; done: number }> {
    const { source, options, layout } = this;
    const { length: width } = layout.names;
    const footer = Number(options.dialect?.footer ?? 0) || Infinity;
    const blocks = textOf(source, this.encoding, !options.dialect?.encoding);
    let blanks = 0;
    this.blankRows = 0;
    for await (const batch of rowsOf(source.name, blocks, layout.delimiter, firstLine)) {
      options.signal?.throwIfAborted();
      const rows: TextRow[] = [];
      for (const row of batch.rows) {
        if (row.line >= footer || isBlank(row)) {
          blanks++;
          continue;
        }
        if (row.cells.length > width && row.cells.splice(width).some(cell => cell.trim())) {
          const cause = `The row has more cells than the ${width} columns. A cell that holds the delimiter needs quotation marks.`;
          throw new TableError(source.name, cause, row.line);
        }
        this.blankRows = blanks;
        rows.push(row);
      }
      yield { rows, done: batch.end / source.size };
    }
  }

  async open(limited: boolean): Promise<TableFile> {
    const { source, options, layout } = this;
    const { dialect = {}, onProgress } = options;
    const indices = indicesOf(source.name, layout.names, options.columns);
    const kept = indicesOf(source.name, layout.names, options.text ?? []);
    const others = layout.names.map(name => new Evidence(name));
    const chosen = new Set(indices);
    const survey = (rows: TextRow[], i: number) =>
      rows.forEach(({ cells, line }) => others[i].add(cells[i] ?? '', line));
    others.forEach((_, i) => chosen.has(i) || survey(layout.sample, i));

    const shape = new Shape(layout.names.length);
    for await (const { rows, done } of this.batches()) {
      rows.forEach(row => shape.add(row));
      // A file that is on course for three times the limit need not be read to the limit.
      checkValues(
        source.name,
        limited ? shape.rows * indices.length * Math.max(1, 1 / done / 3) : 0
      );
      chosen.forEach(i => survey(rows, i));
      onProgress?.(done);
    }
    if (shape.footer && dialect.footer === undefined) {
      throw footerQuestion(source.name, shape.footer);
    }
    const notes = [...layout.notes];
    if (this.blankRows) {
      notes.push(`Empty rows were skipped: ${this.blankRows}.`);
    }
    if (shape.short) {
      notes.push(`Cells that a row lacks are missing, first on line ${shape.short.line}.`);
    }
    const context = { file: source.name, dialect, delimiter: layout.delimiter, others, notes };
    const converters = indices.map(i =>
      kept.includes(i) ? asTyped(layout.names[i]) : converterOf(others[i], context)
    );
    const columnsOf = (rows: TextRow[]) =>
      converters.map((convert, i) => convert(rows.map(({ cells }) => cells[indices[i]] ?? '')));
    const batches = () => this.batches();
    return {
      rowCount: shape.rows,
      columns: columnsOf([]),
      notes,
      async *chunks() {
        for await (const { rows } of batches()) {
          if (rows.length) {
            yield columnsOf(rows);
          }
        }
      }
    };
  }
}

/** Counts rows, and watches for those that are not like the rest. */
class Shape {
  rows = 0;
  short?: TextRow;
  /** The first of the last rows, if these are totals or remarks. */
  footer?: TextRow;

  constructor(private readonly width: number) {}

  add(row: TextRow): void {
    const { cells } = row;
    const remark = cells.length === 1 && this.width > 1 && (!this.short || this.footer);
    const total = this.width > 1 && TOTAL.test(cells[0].trim() || cells[1]?.trim());
    this.footer = this.rows > 0 && (remark || total) ? (this.footer ?? row) : undefined;
    this.short ??= cells.length < this.width ? row : undefined;
    this.rows++;
  }
}

function footerQuestion(file: string, { line, cells }: TextRow): AmbiguousTableError {
  return new AmbiguousTableError(file, {
    option: 'footer',
    why: `Line ${line}, ${quoted(cells.join(' ').trim())}, looks like a total or a remark below the data.`,
    choices: [
      { value: String(line), label: `Leave out everything from line ${line} on` },
      { value: '0', label: 'It is data' }
    ]
  });
}

export const format: Format = {
  names: (source, options) => DelimitedText.use(source, options, text => text.layout.names),
  open: (source, options, limited) =>
    DelimitedText.use(source, options, text => text.open(limited)),
  text: (source, options) =>
    DelimitedText.use(source, options, async text => {
      const { names } = text.layout;
      const indices = indicesOf(source.name, names, options.columns);
      const all: TextRow[] = [];
      // With no types to go by, what looks like a row of units is a row like any other.
      for await (const { rows } of text.batches(text.layout.afterNames)) {
        checkValues(source.name, (all.length + rows.length) * indices.length);
        for (const { line, cells } of rows) {
          all.push({ line, cells: indices.map(i => cells[i] ?? '') });
        }
      }
      return { names: indices.map(i => names[i]), rows: all };
    })
};
