export { stripCoda, type CodaOptions } from './coda.js';
export { convertPyToNb, type ConvertOptions } from './convert.js';
export { readNotebook, writeNotebook } from './ipynb.js';
export { convertNbToPy } from './script-writer.js';
export type { Cell, CodeCell, Notebook, Output, TextCell } from './types.js';
