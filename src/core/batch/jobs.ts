/** A batch whose rows have all been checked. */
import type { History, Past } from '../history/history.js';
import type { Brand } from '../report/brand/index.js';
import type { Target } from './destination.js';
import type { Ingredients } from './ingredients.js';
import type { BatchHost, BatchRequest, RowResult } from './types.js';

export interface Job {
  row: RowResult;
  /** One for each output, unless that is a file to keep. */
  targets: (Target | undefined)[];
  past?: Past;
}

export interface BatchPlan {
  request: BatchRequest;
  host: BatchHost;
  brand: Brand;
  ingredients: Ingredients;
  jobs: Job[];
  index?: Target;
  history?: History;
}
