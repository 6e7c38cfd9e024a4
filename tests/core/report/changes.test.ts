import { expect, test } from '@jest/globals';
import { changeOf, readChange, renderChange } from '../../../src/core/report/changes.js';
import { measuresIn } from '../../../src/core/report/figures.js';
import { askPython } from '../../support/python.js';

function measure(written: string) {
  const data = { 'text/plain': `{'It': ${written}}` };
  const outputs = [{ output_type: 'execute_result', data }];
  return measuresIn([{ cell_type: 'code', metadata: { tags: ['summary'] }, outputs }])[0];
}

function change(...written: string[]) {
  const figures = written.map(measure);
  const earlier = figures.slice(0, -1).map((each, i) => ({ period: `<${i}>`, figures: [each] }));
  return changeOf(figures.at(-1), earlier);
}

test.each([
  ["'16%'", "'19%'", '+3 pt'],
  ["'4,637'", "'3,346'", '−1,291'],
  ['np.int64(7)', 'np.int64(7)', 'No change'],
  ['0.1', '0.30000000000000004', '+0.2'],
  ['0.3', '0.30000000000000004', 'No change'],
  ['61.66161725067385', '62.55847988077496', '+0.897'],
  ['1e-07', '3.5e-07', '+0.00000025'],
  ["'US$ 5'", "'US$ 7'", '+US$ 2'],
  ["'$5.25'", "'-$1.00'", '−$6.25'],
  ["'1 day'", "'3 days'", '+2 days'],
  ["Figure(0.1649, text='16%')", "Figure(0.1651, text='17%')", '+0.02 pt'],
  ["Figure(16.4, text='16.4%')", "Figure(0.2, text='20.0%')", '+3.6 pt'],
  ["'950 k'", "'1.2 M'", undefined],
  ["'UA'", "'DL'", undefined],
  ['nan', '3', undefined],
  ['3', "Figure(nan, text='nan')", undefined]
])('from %s to %s is %s', (before, now, text) => {
  expect(change(before, now)?.text).toBe(text);
});

test('only `better` gives a verdict, which is in words too, and a page gives it back', () => {
  const figure = (value, better) => `Figure(${value}, text='${value}', better='${better}')`;
  expect(change('1', '2')).toEqual({ text: '+1', since: '<0>' });
  expect(change('1', figure(2, 'higher')).verdict).toBe('better');
  expect(change('2', figure(2, 'higher')).verdict).toBeUndefined();
  const worse = change('3', '1', figure(2, 'lower'));
  expect(worse).toEqual({
    text: '+1',
    since: '<1>',
    verdict: 'worse',
    points: '3.0,3.0 32.0,17.0 61.0,10.0'
  });
  expect(renderChange(worse)).toContain('+1, worse');
  expect(readChange(renderChange(worse))).toEqual(worse);
});

test("Python's Figure is a number, reads as its text, and comes through IPython's output", () => {
  const [shown, ...uses] = askPython(`
import pickle
import numpy as np
from IPython.lib.pretty import pretty
from slotbook import Figure
late = Figure(np.float64(0.1623), ".1%", better="lower")
figures = [late, Figure(np.int64(1234), ",d"), Figure(1234.5, "it's $\{:,.0f}"), Figure(2234570), Figure(None, ".1%")]
result = [[pretty(each) for each in figures], f"{late} {late:.2f}", late * 2, repr(pickle.loads(pickle.dumps(late)))]`);
  expect(shown.map(measure)).toEqual([
    { name: 'It', text: '16.2%', number: 0.1623, better: 'lower' },
    { name: 'It', text: '1,234', number: 1234 },
    { name: 'It', text: "it's $1,234", number: 1234.5 },
    { name: 'It', text: '2,234,570', number: 2234570 },
    { name: 'It', text: '' }
  ]);
  expect(uses).toEqual(['16.2% 0.16', 0.3246, shown[0]]);
});
