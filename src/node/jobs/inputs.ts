/** Holding the inputs of `new` to the data files that they name. */
import { existsSync, statSync } from 'node:fs';
import { only, SlotbookError } from '../../core/errors.js';
import { answersAmong } from '../../core/table/answers.js';
import { AmbiguousTableError } from '../../core/table/errors.js';
import {
  answersOf,
  dialectOf,
  formatProblem,
  settleInputs,
  TemplateError,
  textColumnsOf,
  withAnswers,
  type Inputs,
  type NotebookTemplate
} from '../../core/template/index.js';
import { columnLookup } from '../files/column-lookup.js';
import { dataPaths, type DataPath } from '../files/data-paths.js';
import type { RunFlags, TableFlags } from '../command/flags.js';
import { withTable } from '../command/table.js';
import { UsageError } from '../command/usage.js';

/** The flags answer for every file that the template reads. `--set NAME.answer=…` wins. */
export function answered(template: NotebookTemplate, inputs: Inputs, flags: TableFlags): Inputs {
  const answers = answersAmong(flags);
  if (!Object.keys(answers).length) {
    return inputs;
  }
  const readers = template.slots.filter(({ table }) => table);
  if (!readers.length) {
    throw new UsageError(
      `${template.fileName} passes no file to slotbook.read_table, so it takes no answers about one.`
    );
  }
  return readers.reduce(
    (all, { name }) => withAnswers(all, name, { ...answers, ...answersOf(inputs, name) }),
    inputs
  );
}

/** Asks now what `read_table` would ask in the notebook. Other faults of a file are left to it. */
async function askAbout({ template, slot, inputs, file }: DataPath): Promise<void> {
  const { previewTable } = await import('../../core/table/index.js');
  await withTable(file, dialectOf(template, slot, inputs), async (source, dialect) => {
    const text = textColumnsOf(template, slot, inputs);
    const preview = await previewTable(source, { dialect, text }).catch(error =>
      only(SlotbookError, error)
    );
    if ('question' in preview && preview.question) {
      throw new AmbiguousTableError(file, preview.question);
    }
  });
}

/** The inputs to fill with: with the reader's answers, and values as their columns hold them. */
export async function settled(
  template: NotebookTemplate,
  given: Inputs,
  flags: TableFlags & RunFlags,
  warn: (message: string) => void
): Promise<Inputs> {
  const folder = flags.cwd ?? '.';
  const complete = answered(template, given, flags);
  for (const data of dataPaths(template, complete, folder)) {
    const isFile = existsSync(data.file) && statSync(data.file).isFile();
    if (data.slot.table && !data.inherited && isFile) {
      await askAbout(data);
    }
  }
  const { inputs, problems } = await settleInputs(template, complete, columnLookup(folder));
  const errors = problems.filter(({ severity }) => severity === 'error');
  if (errors.length) {
    throw new TemplateError(errors.map(({ located }) => located));
  }
  problems.forEach(({ located }) => warn(formatProblem(located)));
  return inputs;
}
