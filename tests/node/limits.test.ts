import fs from 'node:fs';
import { expect, test } from '@jest/globals';
import { COMMAND, workspace } from './workspace.js';

const { at, run, write } = workspace({ 't.py': 'f(NAME)\n', 'xy.csv': 'x,y\n0.5,1.5\n2.5,3.5\n' });

/** A command that passes either cap is killed, and so has no status. */
const capped = (args: string, input?: string) =>
  run(args, {
    input,
    timeout: 60_000,
    through: [process.execPath, '--max-old-space-size=96', COMMAND]
  });

function sparse(file: string, size: number) {
  write(file, '');
  fs.truncateSync(at(file), size);
}

const including = (file: string) =>
  `# ---\n# jupyter:\n#   slotbook:\n#     slots:\n#       PART: {type: template, template: ${file}}\n# ---\n\nPART\n`;

// Too large to read at all, so the refusal has to come first.
sparse('huge.ipynb', 5e9);
sparse('huge.py', 5e9);
sparse('huge.yaml', 5e9);
write('includes-huge.py', including('huge.py'));
write('a.py', including('b.py'));
write('b.py', including('a.py'));
for (let depth = 0; depth < 40; depth++) {
  write(`level${depth}.py`, including(`level${depth + 1}.py`));
}
const names = [...'abcdefghi'];
write(
  'bomb.yaml',
  names
    .map((name, i) => `${name}: &${name} [${Array(9).fill(i ? `*${names[i - 1]}` : 'x')}]`)
    .join('\n')
);
write('deep.json', `{"NAME": ${'['.repeat(50_000)}${']'.repeat(50_000)}}`);

test.concurrent.each([
  ['slots huge.py', /huge\.py.*10 MB/],
  ['check huge.py', /huge\.py.*10 MB/],
  ['slots /dev/zero', /10 MB/],
  ['new includes-huge.py -o -', /huge\.py.*10 MB/],
  ['new level0.py -o -', /\b32\b/],
  ['new a.py -o -', /a\.py.*b\.py.*a\.py/],
  ['export huge.ipynb -o -', /huge\.ipynb.*500 MB/],
  ['new t.py --values huge.yaml -o -', /huge\.yaml.*10 MB/],
  ['new t.py --values bomb.yaml -o -', /bomb\.yaml.*alias/],
  ['new t.py --values deep.json -o -', /deep\.json.*deep/],
  ['hist xy.csv -c x --bins 99999999999', /16 million/],
  ['hist xy.csv -c x y --bins 5000', /16 million/]
])('%s is refused by name', async (args, message) => {
  const { status, stdout, stderr } = await capped(args);
  expect([status, stdout + stderr]).toEqual([1, expect.stringMatching(message)]);
  expect(stderr).not.toContain('fault in Slotbook');
});

test('with given edges, a table larger than the memory is counted', async () => {
  const rows = 300_000;
  write('long.csv', `x,text\n${`1.5,${'a'.repeat(395)}\n`.repeat(rows)}`);
  const report =
    'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';
  const peak = async (file: string) => {
    const through = [process.execPath, '--import', report, COMMAND];
    const { stdout, stderr } = await run(`hist ${file} -c x --edges 0,2 --json`, { through });
    return { counts: JSON.parse(stdout).counts, bytes: 1024 * Number(stderr) };
  };
  const [short, long] = [await peak('xy.csv'), await peak('long.csv')];
  expect(long.counts).toEqual([rows]);
  expect(long.bytes - short.bytes).toBeLessThan(fs.statSync(at('long.csv')).size * 0.75);
});
