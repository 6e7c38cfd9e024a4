/**
 * The grid against fast-histogram, numpy, boost-histogram and d3-array.
 *
 * All count the same normal doubles, which numpy makes and which include values on and next to
 * every edge. Each row runs Slotbook and its peers in turns, after a turn to warm up, and gives the
 * median time. Slotbook's time runs from a Float64Array and a list of edges to a Histogram, so it
 * includes building the grid and copying into WebAssembly memory. For two workers, each already
 * holds half the rows, with no shared memory; the time includes the messages, the copy into
 * WebAssembly memory and the merge. Every result must equal numpy's binary search on those edges.
 *
 * The target is judged on the medians. The ratio of each side's best turn is shown beside it: a wide
 * gap between the two means that the machine was busy, which hurts two workers most.
 *
 * Memory is how far counting raises the process's peak resident size.
 *
 * Options: --rounds N (11), and --quick to leave out d3-array and the other sizes.
 */
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import readline from 'node:readline';
import { parseArgs } from 'node:util';
import { Worker } from 'node:worker_threads';
import { bin, median, min } from 'd3-array';
import { Bins, Edges, Grid, GridBuilder, Histogram } from '../../lib/core/histogram/grid/index.js';
import { python, root, toolEnv } from '../../scripts/project.js';

const { values: options } = parseArgs({
  options: { rounds: { type: 'string', default: '11' }, quick: { type: 'boolean' } }
});

// These hold numpy to an older processor's code on some machines.
const { OPENBLAS_CORETYPE, OPENBLAS_L2_SIZE, ...env } = toolEnv();
const peers = spawn(python, [path.join(root, 'benchmarks', 'grid', 'peers.py')], {
  env,
  stdio: ['pipe', 'pipe', 'inherit']
});
const answers = readline.createInterface(peers.stdout)[Symbol.asyncIterator]();

async function ask(...request) {
  peers.stdin.write(`${JSON.stringify(request)}\n`);
  const { value } = await answers.next();
  assert(value, 'The Python peers stopped. `npm run bench grid` installs them.');
  return JSON.parse(value);
}

async function load(rows) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'slotbook-bench-'));
  try {
    const file = path.join(folder, 'doubles');
    const edges = await ask('make', rows, file);
    const descriptor = fs.openSync(file);
    const [x, y] = [new Float64Array(rows), new Float64Array(rows)];
    [x, y].forEach(column => assert.equal(fs.readSync(descriptor, column), column.byteLength));
    fs.closeSync(descriptor);
    return { x, y, ...edges };
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

const gridOf = (...lists) => Grid.from(lists.map(edges => new Bins(Edges.from(edges))));

function worksOf({ x, y, even, uneven }) {
  return {
    even: () => Histogram.fromColumns([x], gridOf(even)),
    uneven: () => Histogram.fromColumns([x], gridOf(uneven)),
    joint: () => Histogram.fromColumns([x, y], gridOf(even, even)),
    auto: () => Histogram.fromColumns([x], GridBuilder.fromColumns([x]).build())
  };
}

async function timeOf(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The median and best times of our work and of each peer, once our counts have proved right. */
async function race(work, names, rounds) {
  const { grid, counts } = await work();
  const truth = await ask('truth', ...grid.projections.map(bins => bins.edges.toArray()));
  assert.deepEqual([...counts], truth, 'The counts differ from those of numpy.');
  const turns = [];
  for (let round = 0; round <= rounds; round++) {
    const turn = [await timeOf(work)];
    for (const name of names) {
      turn.push(await ask('run', name));
    }
    turns.push(turn);
  }
  const by = pick => turns[0].map((_, i) => pick(turns.slice(1), turn => turn[i]));
  return { medians: by(median), bests: by(min) };
}

function startWorkers({ x, even }) {
  const workers = [x.slice(0, x.length / 2), x.slice(x.length / 2)].map(
    share =>
      new Worker(new URL('worker.js', import.meta.url), {
        workerData: share,
        transferList: [share.buffer]
      })
  );
  const count = async () => {
    workers.forEach(worker => worker.postMessage(even));
    const replies = await Promise.all(workers.map(worker => once(worker, 'message')));
    const grid = gridOf(even);
    const [first, second] = replies.map(([part]) => Histogram.fromCounts(part.counts, grid, part));
    return first.merge(second);
  };
  return { count, stop: () => Promise.all(workers.map(worker => worker.terminate())) };
}

const ms = time => `${time.toFixed(1)} ms`;
const print = cells => console.log(`| ${cells.join(' | ')} |`);
const heading = cells => [cells, cells.map(() => '---')].forEach(print);

async function compare() {
  const data = await load(10_000_000);
  const works = worksOf(data);
  const workers = startWorkers(data);
  const d3 = edges => () =>
    bin()
      .domain([edges[0], edges.at(-1)])
      .thresholds(edges.slice(1, -1))(data.x);
  const rows = [
    [
      '100 even bins',
      works.even,
      1.3,
      'even',
      ['fast-histogram', 'numpy', 'boost-histogram'],
      d3(data.even)
    ],
    ['100 uneven bins', works.uneven, 0.6, 'uneven', ['numpy', 'boost-histogram'], d3(data.uneven)],
    ['100 × 100 even bins', works.joint, 1.3, 'joint', ['fast-histogram', 'boost-histogram']],
    ['`auto` edges and counts', works.auto, 0.5, 'auto', ['numpy']],
    ['100 even bins, resident, two workers', workers.count, 0.7, 'even', ['fast-histogram']]
  ];
  heading(['10 million doubles', 'Slotbook', 'Peer', 'Ratio', 'Target', 'Best turns', 'Others']);
  for (const [title, work, target, kind, names, inD3] of rows) {
    const asked = [...names.map(name => `${name} ${kind}`), 'sum'];
    const { medians, bests } = await race(work, asked, Number(options.rounds));
    const [ours, ...times] = medians;
    const [peer, ...others] = [...names, 'plain sum'].map((name, i) => `${name} ${ms(times[i])}`);
    if (inD3 && !options.quick) {
      others.push(`d3-array ${ms(Math.min(await timeOf(inD3), await timeOf(inD3)))}`);
      globalThis.gc?.();
    }
    const ratio = ours / times[0];
    const verdict = `${target}× ${ratio <= target ? 'met' : '**missed**'}`;
    print([
      title,
      ms(ours),
      peer,
      `${ratio.toFixed(2)}×`,
      verdict,
      `${(bests[0] / bests[1]).toFixed(2)}×`,
      others.join(', ')
    ]);
  }
  await workers.stop();
}

async function scale() {
  console.log();
  heading(['Doubles', 'Even', 'Uneven', '100 × 100', '`auto`', 'Memory, even and uneven']);
  for (const millions of [1, 10, 100]) {
    const works = worksOf(await load(millions * 1e6));
    const resident = process.memoryUsage.rss();
    // Linux lets a process forget its peak. Elsewhere only a new peak shows, as at the largest size.
    if (process.platform === 'linux') {
      fs.writeFileSync('/proc/self/clear_refs', '5');
    }
    const before = Math.max(resident, peak());
    works.even();
    works.uneven();
    const memory = `${(Math.max(0, peak() - before) / 1e6).toFixed(1)} MB`;
    const times = [];
    for (const work of Object.values(works)) {
      times.push(ms((await race(work, [], 5)).medians[0]));
    }
    print([`${millions} million`, ...times, memory]);
  }
}

function peak() {
  const status = process.platform === 'linux' ? fs.readFileSync('/proc/self/status', 'utf8') : '';
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}

try {
  await compare();
  if (!options.quick) {
    await scale();
  }
} finally {
  peers.stdin.end();
}
