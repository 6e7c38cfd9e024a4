/** Runs every benchmarks/NAME/run.js, or the one named, which gets the further arguments. */
import fs from 'node:fs';
import path from 'node:path';
import { attempt, fail, root } from './project.js';
import { installGroup, setup } from './setup.js';

const entry = name => path.join(root, 'benchmarks', name, 'run.js');
const all = fs
  .readdirSync(path.join(root, 'benchmarks'))
  .filter(name => fs.existsSync(entry(name)));
const [chosen, ...args] = process.argv.slice(2);
if (chosen && !all.includes(chosen)) {
  fail(`There is no benchmark "${chosen}". The benchmarks are ${all.join(', ')}.`);
}

await setup({ browser: true });
installGroup('bench');

const failed = (chosen ? [chosen] : all).filter(name => {
  console.log(`\n## ${name}\n`);
  return !attempt(process.execPath, ['--expose-gc', entry(name), ...args]);
});
if (failed.length) {
  fail(`These benchmarks did not finish: ${failed.join(', ')}`);
}
