import { expect, test } from '@jest/globals';
import { Readings } from '../../../src/lab/templates/readings.js';

test('a file is read once for all, until the last who waits gives up', async () => {
  const readings = new Readings(() => false);
  const started: AbortSignal[] = [];
  const read = (signal: AbortSignal) =>
    new Promise((_, reject) => {
      started.push(signal);
      signal.addEventListener('abort', () => reject(signal.reason));
    });
  const forms = [new AbortController(), new AbortController()];
  const waiting = Promise.allSettled(forms.map(({ signal }) => readings.get('a', read, signal)));
  forms[0].abort();
  expect(started.map(({ aborted }) => aborted)).toEqual([false]);
  forms[1].abort();
  expect(started.map(({ aborted }) => aborted)).toEqual([true]);
  expect(await readings.get('a', async () => 'again')).toBe('again');
  await waiting;
});

test('a failure that may pass is not kept', async () => {
  const readings = new Readings(error => error === 'question');
  for (const failure of ['question', 'no line']) {
    await readings.get(failure, () => Promise.reject(failure)).catch(() => undefined);
  }
  await expect(readings.get('question', async () => 'read')).rejects.toBe('question');
  await expect(readings.get('no line', async () => 'read')).resolves.toBe('read');
});
