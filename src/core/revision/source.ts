/** Where a notebook's template came from, in a form that holds on another machine. */

export interface TemplateSourceRecord {
  /** `workspace`, `file`, `team`, `builtin`, or the id of another extension's source. */
  kind: string;
  /** Its path in that source. A `file` has none, since that would be a path of one machine. */
  path?: string;
  /** For `workspace` and `file`: the way to it from the notebook's folder. */
  relative?: string;
}

/** One letter before a colon is a Windows drive. */
const NAMED = /^([\w.-]{2,}):(.+)$/;

export const isAbsolute = (path: string): boolean => /^(?:[a-z]:)?[/\\]/i.test(path);

const stepsOf = (path: string) => path.split('/').filter(step => step !== '' && step !== '.');

/** The source of a template whose name is all that is known of it. */
export function namedSource(fileName: string): TemplateSourceRecord {
  const [, kind, path] = NAMED.exec(fileName) ?? [];
  if (kind) {
    return { kind, path };
  }
  const plain = fileName.replaceAll('\\', '/');
  return isAbsolute(plain) || stepsOf(plain).includes('..')
    ? { kind: 'file' }
    : { kind: 'workspace', path: plain };
}

/** The source of the template that JupyterLab calls `id`, for the notebook at `notebookPath`. */
export function workspaceSource(id: string, notebookPath: string): TemplateSourceRecord {
  const source = namedSource(id);
  if (source.kind !== 'workspace' || NAMED.test(notebookPath)) {
    return source;
  }
  const [from, to] = [stepsOf(notebookPath).slice(0, -1), stepsOf(id)];
  while (from.length > 0 && from[0] === to[0]) {
    from.shift();
    to.shift();
  }
  return { ...source, relative: [...from.map(() => '..'), ...to].join('/') };
}

/** The name of a template that is no file of the workspace, such as `team:shared/sales.py`. */
export function sourceId({ kind, path }: TemplateSourceRecord): string | undefined {
  return kind === 'workspace' || kind === 'file' ? undefined : `${kind}:${path}`;
}

/**
 * The paths from the notebook's folder at which its template may be, the likeliest first. The
 * notebook may have moved, and a command does not know the workspace's root, so each of the
 * `depth` folders above it is tried too.
 */
export function placesOf({ path, relative }: TemplateSourceRecord, depth: number): string[] {
  const above = (tail: string | undefined) =>
    tail === undefined ? [] : Array.from({ length: depth + 1 }, (_, up) => '../'.repeat(up) + tail);
  const direct = relative === undefined ? [] : [relative];
  return [...new Set([...direct, ...above(path), ...above(relative?.replace(/^(\.\.\/)+/, ''))])];
}
