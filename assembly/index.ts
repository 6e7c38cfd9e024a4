// The grid's hot loops, in AssemblyScript. They own no memory: src/core/histogram/grid/simd.ts lays out every
// array, with room after each block for the loops to run on to a whole number of vectors.
export { combine, tally } from './count';
export { approximate, correct } from './integers';
export { locateEven, locateUneven } from './locate';
export { measure, sift } from './survey';
