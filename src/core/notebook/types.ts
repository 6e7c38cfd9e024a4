/** An nbformat 4 notebook as plain JSON. Multi-line text is one string or a list of lines. */

export type MultilineText = string | string[];
export type Metadata = Record<string, unknown>;
export type MimeBundle = Record<string, unknown>;

export interface Notebook {
  nbformat: number;
  nbformat_minor: number;
  metadata: Metadata;
  cells: Cell[];
}

interface BaseCell {
  id?: string;
  source: MultilineText;
  metadata: Metadata;
}

export interface CodeCell extends BaseCell {
  cell_type: 'code';
  execution_count: number | null;
  outputs: Output[];
}

export interface TextCell extends BaseCell {
  cell_type: 'markdown' | 'raw';
  attachments?: Record<string, MimeBundle>;
}

export type Cell = CodeCell | TextCell;

export type Output =
  | { output_type: 'stream'; name: string; text: MultilineText }
  | { output_type: 'error'; ename: string; evalue: string; traceback: string[] }
  | { output_type: 'display_data'; data: MimeBundle; metadata: Metadata }
  | {
      output_type: 'execute_result';
      data: MimeBundle;
      metadata: Metadata;
      execution_count: number | null;
    };

export function joinText(text: MultilineText): string {
  return typeof text === 'string' ? text : text.join('');
}

/** Empty for a stream or an error. */
export const bundleOf = (output: Output | undefined): MimeBundle =>
  output && 'data' in output ? output.data : {};

/** Empty if the bundle has no such type. */
export const textAt = (bundle: MimeBundle, type: string): string => [bundle[type]].flat().join('');
