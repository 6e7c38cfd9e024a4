import type { Dialect, TablePreview } from '../../core/table/table.js';
import type { ColumnLookup } from '../../core/template/index.js';

export interface ReadingRequest {
  path: string;
  /** The keywords of the template's own call, with the answers. */
  dialect: Dialect;
  /** The columns that the call keeps as text. */
  text?: readonly string[];
  /** All by default. */
  columns?: readonly string[];
}

/** What a form may ask about the files around a notebook. Paths are relative to `folder`. */
export interface DataFiles {
  /** Lets the user choose a file. Undefined if they cancel. */
  pickFile(folder: string, path: string): Promise<string | undefined>;
  /** Lets the user choose a folder, given from the workspace's root. */
  pickFolder(folder: string): Promise<string | undefined>;
  /** The paths that `typed` could be the start of. Those of folders end in `/`. */
  complete(folder: string, typed: string): Promise<string[]>;
  /** True only when it is certain, so never for a path outside the workspace. */
  isMissing(folder: string, path: string): Promise<boolean>;
  /** A table's column names, or undefined for a file that is missing or out of reach. */
  columns(
    folder: string,
    request: ReadingRequest,
    signal: AbortSignal
  ): Promise<string[] | undefined>;
  /** Its first rows or its question. The same file and request give the same object. */
  preview(
    folder: string,
    request: ReadingRequest,
    signal: AbortSignal
  ): Promise<TablePreview | undefined>;
  /** The values of its columns. */
  lookup(folder: string, signal?: AbortSignal): ColumnLookup;
}
