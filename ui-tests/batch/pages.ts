import { expect } from '@jupyterlab/galata';

export const screenOf = page => page.locator('.slotbook-Batch');
export const statusOf = page => screenOf(page).locator('.slotbook-Batch-plan [role=status]');
export const press = (page, name) =>
  screenOf(page).getByRole('button', { name, exact: true }).click();
export const rowOf = (page, file) => screenOf(page).getByRole('row').filter({ hasText: file });

/** The sessions of unattended runs, as the server lists them. Galata filters a page's own list. */
export async function runsOn(baseURL) {
  const sessions = await (await fetch(`${baseURL}/api/sessions`)).json();
  return sessions.filter(({ type }) => type === 'slotbook-run');
}

export async function expectNoKernels(baseURL) {
  await expect.poll(() => runsOn(baseURL)).toEqual([]);
}

/** Code that waits while a file is there, and fails while another is. */
export const gates = name => `import os, time

while os.path.exists("hold-" + ${name}):
    time.sleep(0.05)
assert not os.path.exists("fail-" + ${name}), "The data is late."
`;
