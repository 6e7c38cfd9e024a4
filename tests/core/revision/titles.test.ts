import { expect, test } from '@jest/globals';
import { addRecord } from '../../../src/core/revision/record.js';
import { withShownTitles } from '../../../src/core/revision/titles.js';
import { withGiven } from '../../../src/core/revision/updating.js';
import { fillTemplate } from '../../../src/core/template/index.js';
import { madeOf, revise, sources, templateOf } from './notebooks.js';

const slots = { MONTH: { type: 'text' }, DATA_PATH: { type: 'path', default: 'MONTH.csv' } };
const template = await templateOf(['read(DATA_PATH)'], { slots, report: { title: 'For MONTH' } });
const january = () => madeOf(template, { MONTH: 'Jan' });
const titleOf = ({ metadata }) => metadata.slotbook.report.title;

test('a new month changes the title and the file, and an undo takes the title back', async () => {
  const february = await revise(january(), { MONTH: 'Feb' });
  expect([titleOf(february), ...sources(february)]).toEqual(['For Feb', "read('Feb.csv')"]);
  const undone = { ...february, cells: january().cells };
  expect(withShownTitles(undone.metadata.slotbook, undone.cells).report).toEqual({
    title: 'For Jan'
  });
  expect(titleOf(await revise(undone, { MONTH: 'Mar' }))).toBe('For Mar');
});

test('the title follows beside a second template, unless the user wrote it', async () => {
  const notebook = january();
  const other = addRecord(fillTemplate(await templateOf(['1']), {}), notebook.metadata.slotbook);
  const both = { ...other, cells: [...notebook.cells, ...other.cells] } as any;
  expect(titleOf(await revise(both, { MONTH: 'Feb' }))).toBe('For Feb');
  both.metadata.slotbook.report.title = 'Mine';
  expect(titleOf(await revise(both, { MONTH: 'Feb' }))).toBe('Mine');
});

test("the line at which January's data ended is not February's", () => {
  const inputs = { MONTH: 'Jan', 'DATA_PATH.footer': '90' };
  expect(withGiven(template, inputs, { MONTH: 'Feb' })).toEqual({ MONTH: 'Feb' });
  expect(withGiven(template, inputs, { MONTH: 'Jan' })).toEqual(inputs);
});
