/** Opens JupyterLab on examples/. Further arguments go to `jupyter lab`. */
import { spawn } from 'node:child_process';
import path from 'node:path';
import { python, root, toolEnv } from './project.js';
import { setup } from './setup.js';

await setup({ browser: false });

const asRoot = process.getuid?.() === 0 ? ['--allow-root'] : [];
const lab = spawn(python, ['-m', 'jupyterlab', ...asRoot, ...process.argv.slice(2)], {
  cwd: path.join(root, 'examples'),
  env: toolEnv(),
  stdio: 'inherit'
});
// The terminal sends Ctrl-C to JupyterLab too, which asks before it stops.
process.on('SIGINT', () => {});
process.on('SIGTERM', () => lab.kill());
lab.on('exit', code => process.exit(code ?? 1));
