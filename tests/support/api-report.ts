import assert from 'node:assert/strict';
import fs from 'node:fs';

/**
 * Holds a description of part of the public surface against its checked copy in api/.
 * `UPDATE_API=1 npm test` rewrites the copies, whose diff must then only add.
 */
export function checkApiReport(name: string, text: string) {
  const file = new URL(`../../api/${name}`, import.meta.url);
  if (process.env.UPDATE_API) {
    fs.writeFileSync(file, text);
  }
  assert.equal(text, fs.readFileSync(file, 'utf8'));
}
