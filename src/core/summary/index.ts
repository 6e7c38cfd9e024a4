export * from './column.js';
export * from './mime.js';
export * from './source.js';
