import { gzipSync } from 'node:zlib';
import { expect, test } from '@jupyterlab/galata';
import { checkApiReport } from '../tests/support/api-report.js';

test.use({ autoGoto: false });

test("Slotbook adds at most 60 KB, gzipped, to JupyterLab's start-up", async ({ page }) => {
  const bodies: Promise<Buffer>[] = [];
  page.on('response', response => {
    if (response.url().includes('/extensions/slotbook/')) {
      bodies.push(response.body());
    }
  });
  await page.goto();
  await page.waitForFunction(() => window.jupyterapp.commands.hasCommand('slotbook:export-html'));
  await page.evaluate(() => window.jupyterapp.restored);

  const sizes = (await Promise.all(bodies)).map(body => gzipSync(body).length);
  const total = sizes.reduce((sum, size) => sum + size, 0);
  console.log(`Start-up loads ${sizes.length} files of Slotbook: ${total} bytes gzipped.`);
  expect(sizes.length).toBeGreaterThan(1);
  expect(total).toBeLessThanOrEqual(60_000);

  await test.step("JupyterLab's commands and their arguments are as reported", async () => {
    const lines = await page.evaluate(async () => {
      const { commands } = window.jupyterapp;
      const ours = commands.listCommands().filter(id => id.startsWith('slotbook:'));
      const describe = async id => {
        const { args } = (await commands.describedBy(id)) as any;
        const each = Object.entries<any>(args.properties);
        return [`${id}\n`, ...each.map(([name, { type }]) => `  ${name}: ${type}\n`)];
      };
      return (await Promise.all(ours.sort().map(describe))).flat();
    });
    checkApiReport('jupyterlab-commands.txt', lines.join(''));
  });
});
