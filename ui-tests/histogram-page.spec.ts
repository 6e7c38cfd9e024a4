/** Stored histograms in a page of their own, with neither JupyterLab nor a network. */
import { expect, test } from '@playwright/test';
import { histogramHtml, shownOnly } from '../lib/core/histogram/explore/picture.js';
import { exportOutput } from '../lib/core/histogram/counts/index.js';
import { HISTOGRAM_PAGE_SCRIPT, HISTOGRAM_PAGE_STYLE } from '../lib/generated/histogram-page.js';
import { askPython } from '../tests/support/python.js';

const NAME = `<img src=x> "a" 'b' &amp; </script>`;

test('a page shows pictures, and its script makes them views of the stored counts', async ({
  page
}) => {
  const [one, three] = askPython(
    `
import numpy, slotbook
x = numpy.linspace(0, 1, 100_000) ** 2
shown = [slotbook.histogram({data: x}, bins=4, title=data), slotbook.histogram(dict(a=x, b=x, c=x), [*"abc"])]
result = [h._repr_mimebundle_()["application/vnd.slotbook.histogram+json"] for h in shown]`,
    NAME
  );
  const view = {
    version: 1,
    columns: [0],
    table: true,
    axes: { 0: { bins: { edges: [0, 0.25, 0.5] } } }
  };
  const kept = shownOnly(one, view);
  const pictures = await Promise.all([
    histogramHtml(exportOutput(one), view),
    histogramHtml(exportOutput(three)),
    histogramHtml(exportOutput(one, { onlyShown: kept.queries }), kept.view)
  ]);
  const damaged = pictures[1].replace(/"version":\d/, '"version":"?"');
  await page.setContent(`<style>${HISTOGRAM_PAGE_STYLE}</style>${damaged}${pictures.join('')}`);
  await expect(page.getByRole('img')).toHaveCount(4);
  await expect(page.getByRole('img').nth(1)).toHaveAccessibleName(
    `Histogram of ${NAME}: 70,710 in bins, 0 missing, 29,290 outside`
  );

  await page.addScriptTag({ content: HISTOGRAM_PAGE_SCRIPT });
  await expect(page.getByRole('img')).toHaveCount(1);
  await expect(page.locator('img')).toHaveCount(0);
  const [fine, linked, reduced] = [0, 1, 2].map(i => page.locator('.slotbook-histogram').nth(i));
  await test.step("each is a figure in the brand's colour, with its controls behind Explore", async () => {
    await page.addStyleTag({ content: ':root { --slotbook-series-1: rgb(200, 0, 100) }' });
    await expect(fine.locator('path[fill^=var]')).toHaveCSS('fill', 'rgb(200, 0, 100)');
    await expect(fine.getByRole('button')).toHaveText(['Explore']);
    await expect(fine.getByRole('combobox')).toHaveCount(0);
    await expect(fine).toContainText('Not shown: 29,290 outside');
    for (const histogram of [fine, linked, reduced]) {
      await histogram.getByRole('button', { name: 'Explore' }).click();
    }
    await expect(linked).toContainText('Drag across a chart to select.');
  });
  for (const histogram of [fine, reduced]) {
    await expect(histogram.locator('tbody td')).toHaveText(['50,000', '20,710']);
  }

  await test.step('new edges snap to stored ones, and say so', async () => {
    await fine.getByLabel('Bin edges').fill('0, 0.2500001');
    await page.keyboard.press('Enter');
    await expect(fine.locator('tbody tr')).toHaveText(['0 ≤ x < 0.2550,000']);
    await expect(fine.getByLabel('Bin edges')).toHaveValue('0, 0.25');
    await expect(fine.getByRole('note')).toContainText('moved to the nearest stored ones');
  });

  await test.step('three columns cannot filter each other', async () => {
    await linked.getByRole('application').first().press('Space');
    await expect(linked.getByRole('note')).toContainText('brushing needs a kernel');
    await expect(linked).toContainText('of 100,000 rows');
  });
});
