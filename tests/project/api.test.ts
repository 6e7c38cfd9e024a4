import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from '@jest/globals';
import { root } from '../../scripts/project.js';
import { createProgram } from '../../src/node/command/program.js';
import { checkApiReport } from '../support/api-report.js';
import { askPython } from '../support/python.js';

test('the TypeScript API is as reported', () => {
  // The compiler is several times slower inside jest's sandbox.
  const output = execFileSync(process.execPath, ['scripts/describe-api.js'], { cwd: root });
  const reports = Object.entries<string>(JSON.parse(output.toString()));
  expect(reports.map(([name]) => name)).toEqual(['core', 'node', 'extension']);
  for (const [name, text] of reports) {
    checkApiReport(`${name}.md`, text);
  }
});

test('the Python API is as reported', () => {
  const lines = askPython(
    `
import importlib, inspect

def describe(name, value):
    if inspect.isclass(value):
        yield f"class {name}({', '.join(base.__name__ for base in value.__bases__)})"
        for member, inner in vars(value).items():
            if not member.startswith("_") or member.startswith("_repr_"):
                yield from describe(f"{name}.{member}", inner)
    else:
        yield f"{name}{inspect.signature(value) if inspect.isfunction(value) else ''}"

result = [
    line
    for module in map(importlib.import_module, data)
    for name in module.__all__
    for line in describe(f"{module.__name__}.{name}", getattr(module, name))
]`,
    ['slotbook', 'slotbook.coda', 'slotbook.server']
  );
  checkApiReport('python.txt', lines.join('\n') + '\n');
});

test('the commands and their flags are as reported', () => {
  const lines = createProgram().commands.flatMap(command => [
    `slotbook ${command.name()} ${command.usage()}\n`,
    ...command.options.map(
      ({ flags, argChoices = [] }) => `  ${[flags, ...argChoices].join(' ')}\n`
    )
  ]);
  checkApiReport('command-line.txt', lines.join(''));
});

test('the settings are as reported', () => {
  const lines = fs.readdirSync(`${root}/schema`).flatMap(file => {
    const { properties = {} } = JSON.parse(fs.readFileSync(`${root}/schema/${file}`, 'utf8'));
    return Object.entries<any>(properties).map(([name, setting]) => {
      expect(setting).toMatchObject({ title: expect.any(String), description: expect.any(String) });
      const plugin = `slotbook:${file.replace('.json', '')}`;
      return `${plugin} ${name}: ${setting.type} = ${JSON.stringify(setting.default)}\n`;
    });
  });
  checkApiReport('settings.txt', lines.join(''));
});
