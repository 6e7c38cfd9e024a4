/**
 * Shows that reading and filling a template take time and memory in proportion to its size.
 *
 * Each shape of template is made at a size n and at 10 n. The time is the lesser of two runs of
 * readTemplate, fillTemplate and Template (construct, fillText, finish) together. The memory is
 * the heap that the read template and its filled notebook hold after a collection. Linear growth
 * gives ratios near 10, and quadratic growth near 100. The run fails if a ratio is above 40.
 *
 * Usage: node --expose-gc benchmarks/limits-templates/run.js [text in a shape's name]
 */
import { fillTemplate, readTemplate, Template } from '../../lib/core/template/index.js';

const VALUE = `O'Hare "East" {x} $y`;
const nameOf = index =>
  `SLOT_${index.toString(26).replace(/./g, digit => String.fromCharCode(65 + parseInt(digit, 26)))}`;
const times = (n, make) => Array.from({ length: n }, (_, index) => make(nameOf(index))).join('');

const SHAPES = {
  'Many cells': n => '# ## About AAA\n\nx = f(AAA, "AAA")\n\n'.repeat(n / 5),
  'Many slots': n => times(n, name => `f(${name})\n`),
  'Many declared slots': n =>
    `# ---\n# jupyter:\n#   slotbook:\n#     slots:\n${times(n, name => `#       ${name}: {type: text}\n`)}# ---\n\n${times(n, name => `f(${name})\n`)}`,
  'Many papermill parameters': n =>
    `# %% tags=["parameters"]\n${times(n, name => `${name.toLowerCase()} = "a"\n`)}`,
  'Many functions': n => times(n, name => `def ${name.toLowerCase()}(a):\n    return AAA\n`),
  'Many pragmas': n => 'f(AAA)  # noqa: F821\n'.repeat(n),
  'One long line of code': n => `x = [${'AAA, '.repeat(n)}]`,
  'One long sum': n => `x = ${'AAA + '.repeat(n)}1`,
  'One long raw string': n => `x = r"${'\\d AAA '.repeat(n)}"`,
  'One long f-string': n => `x = f"${'{g(AAA)} AAA '.repeat(n)}"`,
  'One long comment': n => `x = 1  # ${'AAA '.repeat(n)}`,
  'One long comment line': n => `# ${'AAA '.repeat(n)}\nx = 1`,
  'One long Markdown line': n => `# a ${'*AAA* `AAA` $AAA$ '.repeat(n / 2)}\n\nx = 1`,
  'One long Markdown table': n => `# | a |\n# | - |\n${'# | AAA |\n'.repeat(n)}\nx = 1`,
  'One long shell line': n => `!echo ${'AAA "AAA" '.repeat(n)}`,
  'One long word': n => `${'a'.repeat(100 * n)} = AAA`,
  'One long run of blanks': n => `x = ${' '.repeat(100 * n)}AAA # ${' '.repeat(100 * n)}noqa AAA`,
  'Deep brackets': n => `x = ${'(['.repeat(n * 2)}AAA, "AAA"${'])'.repeat(n * 2)}`,
  'Deep brackets with slots': n => `x = ${'[AAA, '.repeat(n * 2)}${']'.repeat(n * 2)}`
};

function use(text) {
  const template = readTemplate(text, 'a.py');
  const inputs = Object.fromEntries(
    template.slots.map(({ name }) => [name, { text: VALUE, type: 'text' }])
  );
  const filled = fillTemplate(template, inputs);
  const values = Object.fromEntries(Object.keys(inputs).map(name => [name, VALUE]));
  new Template(text).fillText(values, { optional: true }).finish();
  return filled;
}

function heap() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

function measure(text) {
  const runs = [0, 1].map(() => {
    const start = performance.now();
    use(text);
    return performance.now() - start;
  });
  const kept = [use(text)];
  const held = heap();
  kept.pop();
  return { kb: text.length / 1e3, ms: Math.min(...runs), mb: Math.max(0, held - heap()) / 1e6 };
}

console.log(
  '| Template | Size (KB) | Time (ms) | At 10 times (ms) | Ratio | Heap (MB) | At 10 times (MB) |'
);
console.log('| --- | --: | --: | --: | --: | --: | --: |');
for (const [name, make] of Object.entries(SHAPES)) {
  if (name.includes(process.argv[2] ?? '')) {
    const [small, large] = [1000, 10_000].map(n => measure(make(n)));
    const ratio = large.ms / small.ms;
    const figures = [small.kb, small.ms, large.ms].map(figure => figure.toFixed(0));
    console.log(
      `| ${[name, ...figures, ...[ratio, small.mb, large.mb].map(figure => figure.toFixed(1))].join(' | ')} |`
    );
    process.exitCode ||= ratio > 40 ? 1 : 0;
  }
}
