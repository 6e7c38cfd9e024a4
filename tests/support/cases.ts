import { readFileSync } from 'node:fs';

/** The cases of tests/cases/NAME.json, which the Python tests read too. */
export function readCases(name: string): any[] {
  return JSON.parse(readFileSync(new URL(`../cases/${name}.json`, import.meta.url), 'utf8'));
}
