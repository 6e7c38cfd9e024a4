/** `slotbook/core`: what runs alike in JupyterLab, in Node and in an exported page. */
export { SlotbookError } from './errors.js';
export * from './histogram/grid/index.js';
export * from './notebook/index.js';
export * from './report/index.js';
export {
  answersOf,
  cachedLookup,
  checkTemplate,
  type ColumnLookup,
  type ColumnRequest,
  type ColumnValues,
  Day,
  fillFileName,
  type FileNameOptions,
  type FillOptions,
  fillTemplate,
  type FillTemplateOptions,
  Float,
  formatProblem,
  inputsFromValues,
  inputText,
  joinList,
  parseAssignment,
  readInput,
  type ReadOptions,
  readTemplate,
  relativeDate,
  resolveTemplate,
  settleInputs,
  Spelled,
  splitList,
  Template,
  TEMPLATE_SIZE_LIMIT,
  TemplateError,
  type TemplateOptions,
  type ValueProblem,
  type Values,
  withAnswers
} from './template/index.js';
export { TEMPLATE_HEADER_SCHEMA } from './template/read/header-json-schema.js';
export {
  type FilledTemplate,
  type Input,
  type InputProblem,
  type Inputs,
  type Mark,
  type NotebookTemplate,
  type Reading,
  type Slot,
  SLOT_TYPES,
  type SlotType,
  type TemplateFile,
  type TemplateLoader,
  type TemplateProblem,
  type TypedInput
} from './template/types.js';
