import type { PythonFormatter } from '../../core/template/fill/formatting.js';

let loading: Promise<PythonFormatter> | undefined;

/** Ruff's WebAssembly build, which is large: it is fetched once, and again only after a failure. */
export function loadRuff(): Promise<PythonFormatter> {
  loading ??= start().catch(error => {
    loading = undefined;
    throw error;
  });
  return loading;
}

async function start(): Promise<PythonFormatter> {
  const ruff = await import('@astral-sh/ruff-wasm-web');
  await ruff.default();
  const workspace = new ruff.Workspace({}, ruff.PositionEncoding.Utf16);
  return source => workspace.format(source);
}
