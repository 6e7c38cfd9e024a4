import { nameOf } from '../files/read.js';
import { runExport, type ExportRequest } from '../jobs/export.js';
import { showOutcome } from './terminal.js';

export async function exportFile(file: string, flags: ExportRequest): Promise<void> {
  showOutcome(await runExport({ ...flags, file }), nameOf(file));
}
