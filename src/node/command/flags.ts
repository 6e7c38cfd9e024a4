/** The flags that several commands share, and what each is read as. */
import { InvalidArgumentError, Option } from 'commander';

export const HISTOGRAM_FORMATS = ['svg', 'html', 'json'] as const;

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** A flag that may be given several times, and is read as a list. */
export function listOption(flags: string, description: string): Option {
  return new Option(flags, description).argParser(repeated);
}

export function wholeNumber(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) {
    throw new InvalidArgumentError('It must be a whole number, 1 or more.');
  }
  return Number(text);
}

export function group(heading: string, options: Option[]): Option[] {
  return options.map(option => option.helpGroup(heading));
}

export function outputFlags(
  description: string,
  formats: readonly string[],
  required = true
): Option[] {
  return group('Output:', [
    new Option('-o, --output <file>', description).makeOptionMandatory(required),
    new Option('--to <format>', 'the format, in place of the extension').choices(formats),
    new Option('-f, --force', 'replace a file that exists')
  ]);
}

export function fillFlags(): Option[] {
  return group('Values:', [
    listOption('-s, --set <NAME[:TYPE]=TEXT>', 'a value for one slot; repeat it'),
    new Option('--values <file>', 'values from JSON or YAML; --set wins')
  ]);
}

export function runFlags(defaultFolder = 'this one'): Option[] {
  return group('Running:', [
    new Option('-x, --execute', 'run the notebook in a fresh kernel'),
    new Option('--kernel <name>', "the kernel (default: the template's, or python3)"),
    new Option('--cwd <folder>', `the kernel's working folder (default: ${defaultFolder})`),
    new Option('--timeout <seconds>', 'the longest that one cell may take').argParser(wholeNumber),
    new Option('--python <path>', 'the Python, or the environment, that has nbclient')
  ]);
}

/** For a command that can write one result in several formats. */
export function severalOutputFlags(description: string, formats: readonly string[]): Option[] {
  const [output, ...others] = outputFlags(`${description}; repeat it for more formats`, formats);
  return [output.argParser(repeated), ...others];
}
