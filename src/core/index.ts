/** `slotbook/core`: what runs alike in JupyterLab, in Node and in an exported page. */
export { SlotbookError } from './errors.js';
export * from './histogram/grid/index.js';
export * from './notebook/index.js';
export * from './report/index.js';
export * from './template/index.js';
