export { Day, Float } from '../python/literal.js';
export { checkTemplate } from './check/index.js';
export { formatProblem, TemplateError } from './errors.js';
export { fillFileName, type FileNameOptions } from './fill/file-name.js';
export { fillTemplate, type FillTemplateOptions } from './fill/notebook.js';
export {
  answersOf,
  dialectOf,
  isAnswerName,
  textColumnsOf,
  withAnswers
} from './inputs/answers.js';
export {
  cachedLookup,
  columnRequest,
  takesValues,
  type ColumnLookup,
  type ColumnRequest,
  type ColumnValues
} from './inputs/column-values.js';
export { localToday, relativeDate } from './inputs/dates.js';
export { fixDates } from './inputs/fixed-dates.js';
export { settleInputs, type ValueProblem } from './inputs/settling.js';
export { literalBounds } from './inputs/slot-types.js';
export { assignedInput, inputsFromValues, parseAssignment, Spelled } from './inputs/from-data.js';
export { inputText, joinList, readInput, splitList } from './inputs/reading.js';
export { TEMPLATE_SIZE_LIMIT } from './limits.js';
export { readTemplate, type ReadOptions } from './read/template.js';
export { resolveTemplate } from './read/nested.js';
export {
  Template,
  type FillOptions,
  type TemplateOptions,
  type Values
} from './script/template.js';
export * from './types.js';
