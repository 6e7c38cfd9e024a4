/** Bundles the command into slotbook/cli, where it runs with no node_modules. */
import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { build } from 'esbuild';
import { root } from './project.js';

const folder = path.join(root, 'slotbook', 'cli');

/** In syntax that any Node can read, so that an old one gets as far as the message. */
const ENTRY = `#!/usr/bin/env node
if (parseInt(process.versions.node) < 20) {
  console.error('slotbook: The command needs Node.js 20 or later, and this is ' + process.version + '. See https://nodejs.org.');
  process.exit(1);
}
import('./main.mjs');
`;

/** Bundled CommonJS libraries still call require() for Node's own modules. */
const REQUIRE =
  'import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);';

/** Deno finds Node's own modules only by their prefix, which some libraries leave out. */
const PREFIXED = {
  name: 'prefixed',
  setup: ({ onResolve }) =>
    onResolve({ filter: /^[a-z_/]+$/ }, ({ path: name, kind }) =>
      isBuiltin(name) && kind !== 'require-call' ? { path: `node:${name}`, external: true } : null
    )
};

export default async function bundleCommand() {
  fs.rmSync(folder, { recursive: true, force: true });
  await build({
    entryPoints: [path.join(root, 'src', 'node', 'command', 'main.ts')],
    outdir: folder,
    outExtension: { '.js': '.mjs' },
    bundle: true,
    splitting: true,
    minify: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    // Its default build loads its parts in a way that no bundler can follow.
    alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
    banner: { js: REQUIRE },
    plugins: [PREFIXED],
    logLevel: 'warning'
  });
  const ruff = path.join(root, 'node_modules', '@astral-sh', 'ruff-wasm-web', 'ruff_wasm_bg.wasm');
  fs.copyFileSync(ruff, path.join(folder, 'ruff.wasm'));
  fs.writeFileSync(path.join(folder, 'slotbook.mjs'), ENTRY, { mode: 0o755 });
}
