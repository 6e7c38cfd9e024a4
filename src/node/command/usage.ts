import { SlotbookError } from '../../core/errors.js';

/** The command line itself is wrong, whatever the files hold. The exit status is 2. */
export class UsageError extends SlotbookError {
  override name = 'UsageError';
}

/** The format that `--to` names or the output's extension implies. On stdout, the first. */
export function formatOf<T extends string>(
  output: string,
  to: T | undefined,
  formats: readonly T[]
): T {
  const extension = /\.(\w+)$/.exec(output)?.[1].toLowerCase().replace(/^htm$/, 'html');
  const format = to ?? (output === '-' ? formats[0] : formats.find(name => name === extension));
  if (!format) {
    const endings = formats.map(name => `.${name}`).join(', ');
    throw new UsageError(`The output ${output} must end in one of ${endings}, or have --to.`);
  }
  return format;
}

export function checkOneStdin(...files: (string | undefined)[]): void {
  if (files.filter(file => file === '-').length > 1) {
    throw new UsageError('Only one input can be "-", which is standard input.');
  }
}
