/** The values that a job was given, held to the data files that they name. */
import { messageOf, only, SlotbookError, UsageError } from '../../core/errors.js';
import { dataPathsOf, type DataPath } from '../../core/run/data-paths.js';
import { fillChecked } from '../../core/run/fill.js';
import { answersAmong } from '../../core/table/answers.js';
import { AmbiguousTableError } from '../../core/table/errors.js';
import type { Dialect } from '../../core/table/table.js';
import {
  answersOf,
  assignedInput,
  dialectOf,
  formatProblem,
  parseAssignment,
  textColumnsOf,
  withAnswers,
  type FilledTemplate,
  type Inputs,
  type NotebookTemplate
} from '../../core/template/index.js';
import {
  checkDataSize,
  inputsFromData,
  parseData
} from '../../core/template/inputs/values-file.js';
import { columnLookup } from '../files/column-lookup.js';
import { dataFile, isFile, nameOf, readText } from '../files/read.js';
import { withTable } from '../files/table-source.js';
import type { FillOptions } from './options.js';

export interface GivenValues extends FillOptions {
  /** The values that a program holds. A file of `values` wins over them, and `set` over both. */
  inputs?(template: NotebookTemplate): Inputs;
}

export async function givenInputs(
  template: NotebookTemplate,
  { set = [], values, inputs }: GivenValues
): Promise<Inputs> {
  let assigned: Inputs;
  try {
    assigned = Object.fromEntries(
      set.map(parseAssignment).map(([name, input]) => [name, assignedInput(template, name, input)])
    );
  } catch (error) {
    throw new UsageError(spell => `${spell('set')}: ${messageOf(error)}`);
  }
  const data = values && parseData(await readText(values, checkDataSize), nameOf(values)).data;
  const fromFile = values ? inputsFromData(template, data ?? {}, nameOf(values)) : {};
  return { ...inputs?.(template), ...fromFile, ...assigned };
}

/** The options answer for every file that the template reads. A value `NAME.answer` wins. */
export function answered(template: NotebookTemplate, inputs: Inputs, options: Dialect): Inputs {
  const answers = answersAmong(options);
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

/** The files that the template passes to `read_table`, for a kernel in `folder`. */
export function tablesOf(
  template: NotebookTemplate,
  inputs: Inputs,
  folder: string
): (DataPath & { file: string })[] {
  return dataPathsOf(template, inputs)
    .filter(({ slot, isDeclared, inherited }) => slot.table && isDeclared && !inherited)
    .map(data => ({ ...data, file: dataFile(data.given, folder) }));
}

/** Asks now what `read_table` would ask in the notebook. Other faults of a file are left to it. */
async function askAboutTables(...args: Parameters<typeof tablesOf>): Promise<void> {
  for (const { template, slot, inputs, file } of tablesOf(...args)) {
    if (!isFile(file)) {
      continue;
    }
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
}

/** Fills for a kernel in `folder`, once the data files leave no question open. */
export async function fillFromFiles(
  template: NotebookTemplate,
  inputs: Inputs,
  folder: string,
  warn: (message: string) => void
): Promise<FilledTemplate> {
  await askAboutTables(template, inputs, folder);
  return fillChecked(template, inputs, columnLookup(folder), ({ located }) =>
    warn(formatProblem(located))
  );
}
