import { beforeAll, expect, test } from '@jest/globals';
import { Template, TemplateError } from '../../../../src/core/template/index.js';
import { readCases } from '../../../support/cases.js';
import { askPython } from '../../../support/python.js';

const cases = readCases('templates');
const having = (key: string) => cases.filter(each => key in each);

function finish({ source, fills }: any): string {
  const fill = (template: any, { method, values, options }: any) =>
    template[method](values, options);
  return fills.reduce(fill, new Template(source)).finish();
}

const RUN = `
import contextlib, io
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config
shell = InteractiveShell.instance(config=Config({"HistoryManager": {"enabled": False}}))
result = {}
for name, text, ipython in data:
    with contextlib.redirect_stdout(io.StringIO()) as out:
        shell.run_cell(text).raise_error() if ipython else exec(text, {})
    # A shell line runs in a terminal, which ends lines with CRLF.
    result[name] = out.getvalue().replace("\\r\\n", "\\n")
`;

let printed: Record<string, string>;
beforeAll(() => {
  printed = askPython(
    RUN,
    having('prints').map(each => [each.name, finish(each), !!each.ipython])
  );
}, 60_000);

test.each(having('expect'))('$name', each => {
  expect(finish(each)).toBe(each.expect);
});

test.each(having('prints'))('$name', ({ name, prints }) => {
  expect(printed[name]).toBe(prints);
});

test.each(having('errorNames'))('$name', each => {
  expect(() => finish(each)).toThrow(TemplateError);
  for (const name of each.errorNames) {
    expect(() => finish(each)).toThrow(name);
  }
});
