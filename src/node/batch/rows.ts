import { rowsIn } from '../../core/batch/rows.js';
import type { BatchRows } from '../../core/batch/types.js';
import type { Dialect } from '../../core/table/table.js';
import type { NotebookTemplate } from '../../core/template/index.js';
import { withTable } from '../command/table.js';
import { decode } from '../files/read.js';

/** `-` is standard input. */
export function readRows(
  file: string,
  answers: Dialect,
  template: NotebookTemplate
): Promise<BatchRows> {
  return withTable(file, answers, (source, dialect) =>
    rowsIn(source, dialect, template, (bytes, name) => decode(Buffer.from(bytes), name))
  );
}
