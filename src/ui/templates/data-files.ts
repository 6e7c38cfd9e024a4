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
  columns(folder: string, path: string): Promise<string[] | undefined>;
}
