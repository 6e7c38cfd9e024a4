/** The files of a run, on a disk or on a Jupyter server, and the arithmetic of their paths. */

/** What a file holds. Text is written as UTF-8. */
export type FileContent = string | Uint8Array;

export interface FileInfo {
  name: string;
  /** `other` is a device, a pipe or a broken link, which is never read. */
  kind: 'file' | 'folder' | 'other';
  size: number;
  /** In whole seconds, on which a disk and a server agree. */
  modified: number;
}

/** A method that fails throws a `SlotbookError` that names the file. */
export interface Files {
  /** The path from the root, with forward slashes. With `folder`, as a kernel there finds it. */
  resolve(path: string, folder?: string): string;
  /** A host may answer from an earlier look, unless `fresh`. */
  stat(path: string, options?: { fresh: boolean }): Promise<FileInfo | undefined>;
  /** Nothing for a folder that is not there. */
  list(folder: string): Promise<FileInfo[]>;
  read(path: string): Promise<Uint8Array | undefined>;
  /** A text that changes with the bytes of a file of any size: its SHA-256 where that can be had. */
  fingerprint(path: string): Promise<string>;
  /** Throws if the file could not be written, or must not be, even by force. */
  checkWritable(path: string): Promise<void>;
  /** Writes a whole file or nothing, making its folders. */
  write(path: string, content: FileContent, options: { force: boolean }): Promise<void>;
  /** Removes a file, or a folder that is empty. */
  remove(path: string): Promise<void>;
  /** Where the host can do so without writing the whole file. */
  append?(path: string, text: string): Promise<void>;
}

export async function readFileText(files: Files, path: string): Promise<string | undefined> {
  const bytes = await files.read(path);
  return bytes && new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
}

/**
 * JupyterLab copies a file that is opened into a hidden folder beside it. The copy of a page goes
 * with the page, or an old report would be sent with the folder. A notebook's may hold work.
 */
export const losesItsCheckpoints = (path: string): boolean => /\.(html?|pdf)$/i.test(path);

/** The folder of a path, with its last separator, or nothing. */
export const folderOf = (path: string): string => /^.*[/\\]/s.exec(path)?.[0] ?? '';

export const baseName = (path: string): string => path.slice(folderOf(path).length);

/** The way from a folder to a path, with forward slashes. */
export function relativePath(files: Files, folder: string, path: string): string {
  const [from, to] = [folder, path].map(each => files.resolve(each).split('/').filter(Boolean));
  let common = 0;
  while (common < from.length && from[common] === to[common]) {
    common++;
  }
  return [...from.slice(common).map(() => '..'), ...to.slice(common)].join('/');
}
