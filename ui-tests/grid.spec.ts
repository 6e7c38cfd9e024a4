import { fileURLToPath } from 'node:url';
import { expect, test } from '@playwright/test';
import { build } from 'esbuild';

const PROGRAM = `
  import { Bins, Edges, Grid, Histogram } from './index.js';
  import { Simd } from './simd.js';

  const values = new Float64Array(100_000).map((_, i) => (i % 10) / 10);
  const counts = [[0, 0.3, 0.6, 0.9], [0, 0.1, 0.7, 0.9]].map(edges =>
    Histogram.fromColumns([values], Grid.from([new Bins(Edges.from(edges))])).counts.join()
  );
  const path = Simd.use(values.length, simd => (simd ? 'WebAssembly' : 'TypeScript'));
  document.title = [path, ...counts].join(' ');
`;

for (const [path, allowed] of [
  ['WebAssembly', "'wasm-unsafe-eval'"],
  ['TypeScript', '']
]) {
  test(`the grid counts in ${path} on the main thread when the page's policy says so`, async ({
    page
  }) => {
    const resolveDir = fileURLToPath(new URL('../src/core/histogram/grid', import.meta.url));
    const { outputFiles } = await build({
      stdin: { contents: PROGRAM, resolveDir },
      bundle: true,
      write: false
    });
    await page.setContent(`
      <meta http-equiv="Content-Security-Policy" content="script-src 'unsafe-inline' ${allowed}">
      <script>${outputFiles[0].text}</script>
    `);
    await expect(page).toHaveTitle(`${path} 30000,30000,30000 10000,60000,20000`);
  });
}
