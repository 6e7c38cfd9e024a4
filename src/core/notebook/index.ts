export type { Cell, CodeCell, Notebook, Output, TextCell } from './types.js';
