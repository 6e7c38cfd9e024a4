export { Day, Float } from '../python/literal.js';
export { checkTemplate } from './check.js';
export { formatProblem, TemplateError } from './errors.js';
export { fillFileName, type FileNameOptions } from './fill/file-name.js';
export { fillTemplate } from './fill/notebook.js';
export { TEMPLATE_HEADER_SCHEMA } from './read/header-schema.js';
export { inputsFromValues, parseAssignment, Spelled } from './inputs/values.js';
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
