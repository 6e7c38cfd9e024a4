import { runExport, type ExportRequest } from '../../jobs/export.js';
import { EXPORT } from '../../jobs/options.js';
import type { Call } from '../call.js';
import { madeOf, type Made } from '../made.js';
import { optionsFrom, type Keywords } from '../options.js';

type Params = Pick<ExportRequest, 'file' | 'text' | 'mayBeUnrun'> & {
  output: string | null;
  options: Keywords;
};

export default async function exportOne({ options, ...params }: Params, call: Call): Promise<Made> {
  const output = params.output ?? undefined;
  const outcome = await runExport(
    { ...optionsFrom(options, EXPORT), ...params, output },
    call.signal
  );
  const { format, contents } = outcome;
  const held = (format === 'html' || format === 'ipynb') && { [format]: contents[0] };
  return { ...madeOf(outcome, call), paths: output ? [output] : [], ...held };
}
