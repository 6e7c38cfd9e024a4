import fs from 'node:fs';
import path from 'node:path';

export const home = process.env.SLOTBOOK_TEST_HOME!;
export const onDisk = (...names) => path.join(home, 'root', ...names);

/** Writes files behind the server's back, as a terminal or `git pull` would. */
export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries<any>(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
}

export const filesIn = folder => fs.readdirSync(onDisk(folder)).filter(name => name[0] !== '.');

export const penguins = fs.readFileSync(new URL('../../examples/penguins.csv', import.meta.url));

/** A template's text, with `slotbook` as its header. */
export const template = (slotbook, body) =>
  `# ---\n# jupyter:\n#   slotbook: ${JSON.stringify(slotbook)}\n# ---\n\n${body}`;

export function cellsOnDisk(file) {
  const { cells } = JSON.parse(fs.readFileSync(onDisk(file), 'utf8'));
  return cells.map(({ source }) => [source].flat().join(''));
}

/** Runs a command, and gives its result if that is text, or else the message it rejects with. */
export const run = (page, command, args = {}) =>
  page.evaluate(
    ([id, given]) =>
      (window as any).jupyterapp.commands.execute(id, given).then(
        result => (typeof result === 'string' ? result : undefined),
        error => `Rejected: ${error.message}`
      ),
    [command, args]
  );

export const newFromTemplate = (page, args) => run(page, 'slotbook:new-from-template', args);

/** Closes every tab without asking, though a kernel's start leaves its notebook unsaved. */
export const closeAll = page =>
  page.evaluate(() => {
    [...(window as any).jupyterapp.shell.widgets('main')].forEach(widget => widget.dispose());
  });

export const formOf = page => page.locator('.slotbook-Form:visible');
export const fieldOf = (page, slot) =>
  formOf(page).locator(`.slotbook-FormField[data-slot=${slot}]`);
export const boxOf = (page, label) => formOf(page).getByLabel(label, { exact: true });
export const previewOf = page => formOf(page).getByRole('region', { name: 'Preview' });
