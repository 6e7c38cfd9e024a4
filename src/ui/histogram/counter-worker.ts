/** Holds one share of the rows and counts it. */
import { messageOf } from '../../core/errors.js';
import type { Query, Tally } from '../../core/histogram/counts/source.js';
import { Rows } from '../../core/histogram/explore/rows.js';
import type { Reply, Request } from './counter-messages.js';

/** Milliseconds of counting between two looks at the messages, one of which may abort it. */
const STINT = 25;

let rows: Rows;
const running = new Set<number>();

/** Unlike a timer, a message is not delayed in a background tab. */
function breathe(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  return new Promise(resolve => {
    port1.onmessage = resolve;
    port2.postMessage(null);
  }).finally(() => port1.close());
}

async function count(id: number, queries: readonly Query[]): Promise<Tally[]> {
  const tallies: Tally[] = [];
  let rested = performance.now();
  for (const query of queries) {
    const counting = rows.count(query);
    for (let step = counting.next(); running.has(id); step = counting.next()) {
      if (step.done) {
        tallies.push(step.value);
        break;
      }
      if (performance.now() - rested > STINT) {
        await breathe();
        rested = performance.now();
      }
    }
  }
  return tallies;
}

async function answer(request: Request): Promise<Tally[]> {
  if (request.type === 'open') {
    rows = new Rows(request.columns, request.rows, request.weights);
  } else if (request.type === 'write') {
    rows.write(request.column, request.offset, request.chunk);
  }
  return request.type === 'count' ? count(request.id, request.queries) : [];
}

self.onmessage = async ({ data: request }: MessageEvent<Request>) => {
  const { id } = request;
  if (request.type === 'abort') {
    running.delete(id);
    return;
  }
  running.add(id);
  const reply: Reply = await answer(request).then(
    tallies => ({ id, tallies }),
    (error: unknown) => ({ id, error: messageOf(error) })
  );
  if (running.delete(id)) {
    const transfer = 'tallies' in reply ? reply.tallies.map(({ counts }) => counts.buffer) : [];
    self.postMessage(reply, { transfer });
  }
};
