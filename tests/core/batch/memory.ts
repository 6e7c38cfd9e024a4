/** A batch on files in memory, with a runner that prints the text of `month.txt` in place of running. */
import path from 'node:path';
import { LOCK_NAME } from '../../../src/core/batch/lock.js';
import { prepare } from '../../../src/core/batch/prepare.js';
import { SlotbookError } from '../../../src/core/errors.js';
import type { Files } from '../../../src/core/run/files.js';
import { readTemplate } from '../../../src/core/template/index.js';

export class Killed extends Error {}

export function memory(given: Record<string, string> = {}) {
  const disk = new Map(Object.entries(given));
  const world = {
    /** The rows that fail, by their place. */
    failing: [] as string[],
    /** The number of writes after which the process is dead. */
    writesLeft: Infinity,
    ran: [] as string[],
    /** What a cell gives, by its source. */
    resultOf: (_source: string): string => disk.get('month.txt') ?? '',
    /** What the kernel tells of a row's reads, beside having read nothing. */
    readsOf: (_region: string): object => ({}),
    lookup: async (_request): Promise<any> => undefined,
    pageOptions: {}
  };
  const keyOf = file => path.posix.resolve('/', file).slice(1);
  const below = folder => [...disk.keys()].filter(key => !folder || key.startsWith(`${folder}/`));
  const infoOf = key => {
    const kind = disk.has(key) ? 'file' : below(key).length ? 'folder' : undefined;
    return (
      kind && {
        name: path.posix.basename(key),
        kind,
        size: disk.get(key)?.length ?? 0,
        modified: 0
      }
    );
  };
  const store = (file, text, torn = disk.get(keyOf(file))) => {
    if (!file.endsWith(LOCK_NAME) && world.writesLeft-- <= 0) {
      if (world.writesLeft === -1 && torn !== undefined) {
        disk.set(keyOf(file), torn);
      }
      throw new Killed();
    }
    disk.set(keyOf(file), text);
  };
  const files: Files = {
    resolve: (file, folder = '') => path.posix.resolve('/', folder, file),
    stat: async file => infoOf(keyOf(file)),
    async list(folder) {
      const key = keyOf(folder);
      const names = below(key).map(each => each.slice(key ? key.length + 1 : 0).split('/')[0]);
      return [...new Set(names)].map(name => infoOf(path.posix.join(key, name)));
    },
    read: async file => (disk.has(keyOf(file)) ? Buffer.from(disk.get(keyOf(file))!) : undefined),
    fingerprint: async file => `bytes ${disk.get(keyOf(file))}`,
    checkWritable: async () => undefined,
    async write(file, text, { force }) {
      if (!force && disk.has(keyOf(file))) {
        throw new SlotbookError(`${file} already exists.`);
      }
      store(file, text);
    },
    remove: async file => void disk.delete(keyOf(file)),
    async append(file, text) {
      const before = disk.get(keyOf(file));
      store(file, before + text, before + text.slice(0, 20));
    }
  };

  async function run({ notebook }): Promise<any> {
    const [{ revisions }] = Object.values<any>(notebook.metadata.slotbook.record.fills);
    if (world.failing.includes(revisions[0].inputs.REGION)) {
      return { notebook, stop: { cell: 0, cause: 'error', ename: 'PRIVATE', evalue: '' } };
    }
    const cells = notebook.cells.map(cell => {
      const data = { 'text/plain': world.resultOf(cell.source) };
      const outputs = [{ output_type: 'execute_result', data, metadata: {}, execution_count: 1 }];
      return cell.cell_type === 'code' ? { ...cell, outputs } : cell;
    });
    const nothing = { machine: '', isComplete: true, sources: [], written: [], packages: [] };
    const reads = { ...nothing, ...world.readsOf(revisions[0].inputs.REGION) };
    return { notebook: { ...notebook, cells }, observed: JSON.stringify([[reads], 0]) };
  }

  function plan({
    text = 'print(REGION)',
    regions = ['A', 'B'],
    patterns = ['m/{REGION}.ipynb'],
    ...more
  }: any = {}) {
    const rows = regions.map(REGION => ({ place: REGION, inputs: { REGION } }));
    const request = {
      template: readTemplate(text, 't.py'),
      rows: { columns: ['REGION'], rows },
      shared: {},
      outputs: patterns.map(pattern => ({ pattern, format: pattern.split('.').at(-1) })),
      execute: {},
      ...more
    };
    return prepare(request, {
      files,
      folder: request.execute?.cwd ?? '',
      lookup: world.lookup,
      pageOptions: world.pageOptions,
      newRunner: () => ({ run, close: async () => undefined }),
      sourceFor: () => ({ kind: 'file' }),
      attempt: request.attempt,
      process: request.process,
      pause: async () => undefined
    });
  }

  async function batch(options: any = {}) {
    const { batch: planned, rows, problems, warnings } = await plan(options);
    world.ran = [];
    const onChange = ({ state, place }) => void (state === 'running' && world.ran.push(place));
    await planned?.run({ jobs: options.jobs ?? 1, onChange });
    return { rows, problems, warnings, states: rows.map(({ state }) => state), ran: world.ran };
  }

  return { disk, world, plan, batch };
}
