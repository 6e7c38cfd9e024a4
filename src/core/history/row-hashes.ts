/** A hash of 64 bits for each row of a table, by which repeated rows and repeated tables are known. */
import type { TableColumn } from '../table/table.js';

/** Both words of a cell that has no value. */
const MISSING = -1;

function stir(low: number, word: number): number {
  const mixed = Math.imul(low ^ word, 0x85ebca6b);
  return mixed ^ (mixed >>> 15);
}

function churn(high: number, word: number): number {
  const mixed = Math.imul(high ^ word, 0xc2b2ae35);
  return mixed ^ (mixed >>> 13);
}

export class RowHashes {
  /** Two words a row. */
  private readonly words: Int32Array;
  private start = 0;
  private end = 0;

  constructor(rows: number) {
    this.words = new Int32Array(2 * rows);
  }

  /** Goes on to the next rows, whose columns are then added in the order of their names. */
  advance(rows: number): void {
    this.start = this.end;
    this.end += 2 * rows;
  }

  addNumbers(values: Float64Array): void {
    const bits = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
    for (let row = 0; row < values.length; row++) {
      const value = values[row];
      if (value) {
        this.add(row, bits[2 * row], bits[2 * row + 1]);
      } else {
        // NaN has many patterns of bits, and zero has two.
        const word = value === 0 ? 0 : MISSING;
        this.add(row, word, word);
      }
    }
  }

  addIntegers({ values, valid }: Extract<TableColumn, { kind: 'integer' }>): void {
    const bits = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
    for (let row = 0; row < values.length; row++) {
      this.add(row, valid[row] ? bits[2 * row] : MISSING, valid[row] ? bits[2 * row + 1] : MISSING);
    }
  }

  addLabels({ values, labels }: Extract<TableColumn, { kind: 'category' }>): void {
    // The code of a missing label is -1, so it has the first two words.
    const hashes = new Int32Array(2 * labels.length + 2).fill(MISSING, 0, 2);
    for (let code = 0; code < labels.length; code++) {
      const label = labels[code];
      let [low, high] = [1, label.length];
      for (let i = 0; i < label.length; i++) {
        low = stir(low, label.charCodeAt(i));
        high = churn(high, low);
      }
      hashes[2 * code + 2] = low;
      hashes[2 * code + 3] = high;
    }
    for (let row = 0; row < values.length; row++) {
      this.add(row, hashes[2 * values[row] + 2], hashes[2 * values[row] + 3]);
    }
  }

  /** The sum of the hashes, which no order of the rows changes. */
  get digest(): string {
    const { words } = this;
    let [low, high] = [0, 0];
    for (let at = 0; at < words.length; at += 2) {
      low = (low + words[at]) >>> 0;
      high = (high + words[at + 1]) >>> 0;
    }
    return [high, low].map(half => half.toString(16).padStart(8, '0')).join('');
  }

  /** The rows that equal an earlier one. */
  get repeated(): number {
    const { words } = this;
    const size = 2 ** Math.ceil(Math.log2(0.75 * words.length + 1));
    // Each place holds where a row's second word is, which is never 0.
    const places = new Int32Array(size);
    let repeated = 0;
    for (let at = 1; at < words.length; at += 2) {
      let place = words[at] & (size - 1);
      let other = places[place];
      while (other && (words[other] !== words[at] || words[other - 1] !== words[at - 1])) {
        place = (place + 1) & (size - 1);
        other = places[place];
      }
      repeated += other ? 1 : 0;
      places[place] = at;
    }
    return repeated;
  }

  private add(row: number, first: number, second: number): void {
    const { words } = this;
    const at = this.start + 2 * row;
    const low = stir(words[at] + 0x9e3779b9, first);
    const high = churn(words[at + 1] ^ low, second);
    words[at] = stir(low, high);
    words[at + 1] = high;
  }
}
