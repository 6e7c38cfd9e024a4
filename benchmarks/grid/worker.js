/** Holds a share of the rows, and counts it on whatever edges it is sent. */
import { parentPort, workerData } from 'node:worker_threads';
import { Bins, Edges, Grid, Histogram } from '../../lib/core/histogram/grid/index.js';

parentPort.on('message', edges => {
  const grid = Grid.from([new Bins(Edges.from(edges))]);
  const { counts, missing, outside } = Histogram.fromColumns([workerData], grid);
  parentPort.postMessage({ counts, missing, outside });
});
