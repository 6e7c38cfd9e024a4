export { Bins } from './bins.js';
export { type BuiltAxis, GridBuilder } from './builder.js';
export { calendarEdges, type CalendarOptions, type CalendarUnit } from './calendar.js';
export { Categories } from './categories.js';
export { type BinOptions, chooseBins, statisticsFor } from './choice.js';
export type { Column, DescribedColumn, TimeUnit } from './column.js';
export { digitize, type PositionArray } from './counting.js';
export { Edges } from './edges.js';
export { GridError, MAX_CELLS } from './errors.js';
export { type Axis, Grid } from './grid.js';
export { type CountOptions, Histogram } from './histogram.js';
export type { Comparator } from './order.js';
export {
  type Statistics,
  statisticsOf,
  statisticsOfChunks,
  type StatisticsOptions
} from './statistics.js';
export { STRATEGIES, type Strategy } from './strategies.js';
