import { expect, test } from '@jupyterlab/galata';

test('JupyterLab loads the prebuilt extension', async ({ page }) => {
  const config = JSON.parse((await page.locator('#jupyter-config-data').textContent())!);
  expect(config.federated_extensions.map(({ name }) => name)).toContain('slotbook');
});
