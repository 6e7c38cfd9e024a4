/** Where the memory is, and which runs use it. The rest of this folder loads only for those. */
import { isRecord } from '../json/values.js';
import type { RunOptions } from '../run/request.js';
import type { NotebookTemplate } from '../template/types.js';

export const HISTORY_FOLDER = 'slotbook-history';

/** Whether a template has periods, or asks for the footer that says what made its reports. */
export function hasHistory({ period, body }: NotebookTemplate, { report }: RunOptions): boolean {
  const { slotbook } = body.metadata;
  const own = isRecord(slotbook) && isRecord(slotbook.report) && slotbook.report.provenance;
  return period !== undefined || (report?.provenance ?? own) === true;
}
