import { parseJson, placesInJson } from '../json/decoding.js';
import { sortedJson } from '../json/values.js';
import { FileError } from '../text/file-error.js';
import { toNotebook } from './notebook-shape.js';
import { refuseQmd } from './quarto/qmd.js';
import { joinText, type Cell, type MultilineText, type Notebook } from './types.js';

export const MAX_NOTEBOOK_BYTES = 500_000_000;

/** Refuses a notebook over the limit. Call it before reading the file, where its size is known. */
export function checkNotebookSize(bytes: number, fileName: string): void {
  if (bytes > MAX_NOTEBOOK_BYTES) {
    throw new FileError(
      fileName,
      `This is over the limit of ${MAX_NOTEBOOK_BYTES / 1e6} MB for a notebook. Clear its largest outputs.`
    );
  }
}

/** Like `readNotebook`, for JSON that is already parsed. Shares unchanged parts with `json`. */
export function checkNotebook(json: unknown, fileName = '<notebook>'): Notebook {
  return toNotebook(json, (_path, reason) => {
    throw new FileError(fileName, reason);
  });
}

/**
 * Reads the text of an `.ipynb` file as nbformat 4.5, upgrading from 3 and from 4.0 to 4.4.
 * For a damaged notebook it throws an error that names the file, the place and the cause.
 *
 * @example
 * readNotebook('{"nbformat": 4, "cells": [7]}', 'a.ipynb');
 * // throws 'a.ipynb:1:27: Cell 1 must be a mapping, but is 7.'
 */
export function readNotebook(text: string, fileName = '<notebook>'): Notebook {
  refuseQmd(fileName);
  checkNotebookSize(text.length, fileName);
  const json = text.replace(/^\uFEFF/, '');
  if (!/\S/.test(json)) {
    throw new FileError(fileName, 'The file is empty, so it is not a notebook.');
  }
  if (json.startsWith('version https://git-lfs')) {
    throw new FileError(fileName, 'This is a Git LFS pointer, not a notebook. Run "git lfs pull".');
  }
  return toNotebook(parseJson(json, fileName), (path, reason) => {
    throw new FileError(fileName, reason, placesInJson(json, [path])[0]);
  });
}

function toLines(text: MultilineText): string[] {
  return joinText(text).match(/[^\n]*\n|[^\n]+/g) ?? [];
}

/** Jupyter stores text a line at a time, so that a diff shows the lines that changed. */
function inLines(cell: Cell): Cell {
  const source = toLines(cell.source);
  if (cell.cell_type !== 'code') {
    return { ...cell, source };
  }
  const isLined = (type: string): boolean =>
    /^text\/|^image\/svg|^application\/javascript/.test(type);
  const outputs = cell.outputs.map(output => {
    if (output.output_type === 'stream') {
      return { ...output, text: toLines(output.text) };
    }
    if (output.output_type === 'error') {
      return output;
    }
    const data = Object.entries(output.data).map(([type, value]) => [
      type,
      typeof value === 'string' && isLined(type) ? toLines(value) : value
    ]);
    return { ...output, data: Object.fromEntries(data) };
  });
  return { ...cell, source, outputs };
}

/**
 * The text of an `.ipynb` file, laid out as Jupyter saves it.
 *
 * @example
 * await writeFile('sums.ipynb', writeNotebook(convertPyToNb('1 + 1')));
 */
export function writeNotebook(notebook: Notebook): string {
  const stored = { ...notebook, cells: notebook.cells.map(inLines) };
  return `${sortedJson(stored, 1)}\n`;
}
