export * from './column.js';
export * from './look.js';
export * from './mime.js';
export * from './output.js';
export * from './source.js';
export * from './stored.js';
export * from './summary.js';
export * from './table.js';
