import { execFileSync } from 'node:child_process';
import { python, toolEnv } from '../../scripts/project.js';

/**
 * Asks the project's real Python. `script` finds `input` in `data` and leaves its answer in
 * `result`; both cross as JSON. Starting Python is slow, so ask for many cases at once.
 */
export function askPython(script: string, input: unknown = null): any {
  const program = [
    'import json, sys',
    'data = json.load(sys.stdin)',
    script,
    'print("\\n" + json.dumps(result), file=sys.__stdout__)'
  ].join('\n');
  const output = execFileSync(python, ['-X', 'utf8', '-c', program], {
    input: JSON.stringify(input),
    encoding: 'utf8',
    env: toolEnv(),
    maxBuffer: 2 ** 30
  });
  return JSON.parse(output.trimEnd().split('\n').at(-1)!);
}
