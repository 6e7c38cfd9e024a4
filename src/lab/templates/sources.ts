import { PageConfig, PathExt, URLExt } from '@jupyterlab/coreutils';
import { type Contents, ServerConnection } from '@jupyterlab/services';
import type { TranslationBundle } from '@jupyterlab/translation';
import { SlotbookError } from '../../core/errors.js';
import type { TemplateListing, TemplateSource } from '../../core/template/catalogue/source.js';
import { TEMPLATE_SIZE_LIMIT } from '../../core/template/index.js';
import { BUILT_IN_TEMPLATES } from '../../generated/templates.js';
import { describeFailure, explained, statusOf } from '../server-error.js';
import { listFolder } from './folder.js';

/** The source whose templates are named by their path alone. */
export const WORKSPACE = 'workspace';

/** Folders can link to themselves, and the Contents API does not say which are links. */
const DEEPEST_FOLDER = 8;

export function builtInSource(trans: TranslationBundle): TemplateSource {
  const texts = new Map(Object.entries(BUILT_IN_TEMPLATES));
  return {
    id: 'builtin',
    label: trans.__('Built-in'),
    rank: 100,
    list: async () => [...texts.keys()].map(path => ({ path })),
    read: async path => {
      const text = texts.get(path);
      if (text === undefined) {
        const names = [...texts.keys()].join(', ');
        throw new SlotbookError(trans.__('There is no built-in %1. There are %2.', path, names));
      }
      return text;
    }
  };
}

export function workspaceSource(
  contents: Contents.IManager,
  folders: () => readonly string[],
  trans: TranslationBundle
): TemplateSource {
  /** Files that the last listing showed to be within the limit, which saves a request each. */
  let small = new Set<string>();
  const tooLarge = ({ size, path }: Contents.IModel) =>
    (size ?? 0) > TEMPLATE_SIZE_LIMIT
      ? trans.__('%1 is over the template limit of 10 MB.', path)
      : undefined;

  async function walk(folder: string, depth: number): Promise<TemplateListing[]> {
    const found: TemplateListing[][] = [];
    for (const child of await listFolder(contents, folder)) {
      const { name, path } = child;
      if (/^(\.|__)/.test(name)) {
        continue;
      } else if (child.type === 'directory') {
        found.push(depth < DEEPEST_FOLDER ? await walk(path, depth + 1).catch(failed(path)) : []);
      } else if (/\.(py|ipynb)$/.test(name)) {
        const revision = `${child.last_modified} ${child.size}`;
        found.push([{ path, revision, error: tooLarge(child) }]);
      }
    }
    return found.flat();
  }

  async function listRoot(folder: string): Promise<TemplateListing[]> {
    // Asking the parent first keeps a 404 for every refresh out of the server's log.
    const siblings = await listFolder(contents, PathExt.dirname(folder));
    return !folder || siblings.some(({ path }) => path === folder) ? walk(folder, 0) : [];
  }

  const failed = (path: string) => (error: unknown) => {
    if (statusOf(error) === undefined) {
      throw new SlotbookError(describeFailure(error, path, trans), { cause: error });
    }
    return statusOf(error) === 404 ? [] : [{ path, error: describeFailure(error, path, trans) }];
  };

  async function read(path: string): Promise<string> {
    const problem = small.has(path)
      ? undefined
      : tooLarge(await contents.get(path, { content: false }));
    if (problem) {
      throw new SlotbookError(problem);
    }
    const { content } = await contents.get(path, { type: 'file', format: 'text', content: true });
    // JupyterLite gives a notebook as JSON, whichever format is asked for.
    return typeof content === 'string' ? content : JSON.stringify(content);
  }

  return {
    id: WORKSPACE,
    label: trans.__('Workspace'),
    rank: 10,
    get placeholder() {
      const [first] = folders();
      return first && trans.__('Put a .py or .ipynb file in %1/ and it shows here.', first);
    },
    list: async () => {
      const roots = folders().map(folder => listRoot(folder).catch(failed(folder)));
      const files = (await Promise.all(roots)).flat();
      small = new Set(files.filter(({ error }) => !error).map(({ path }) => path));
      return files;
    },
    read: path => explained(read(path), path, trans)
  };
}

interface TeamListing {
  folders: { name: string; files: TemplateListing[]; error?: string }[];
}

/** The folders of the server extension, if the server has it. */
export function teamSource(
  settings: ServerConnection.ISettings,
  trans: TranslationBundle
): TemplateSource | undefined {
  async function request<Reply>(path: string): Promise<Reply> {
    const url = URLExt.join(settings.baseUrl, 'slotbook/templates', URLExt.encodeParts(path));
    const response = await ServerConnection.makeRequest(url, {}, settings);
    if (!response.ok) {
      throw await ServerConnection.ResponseError.create(response);
    }
    return response.json();
  }

  if (PageConfig.getOption('slotbookTeamTemplates') !== 'true') {
    return undefined;
  }
  return {
    id: 'team',
    label: trans.__('Team'),
    rank: 20,
    list: async () =>
      (
        await explained(request<TeamListing>(''), trans.__('the team folders'), trans)
      ).folders.flatMap(({ name, files, error }) =>
        error
          ? [{ path: name, error }]
          : files.map(file => ({ ...file, path: `${name}/${file.path}` }))
      ),
    read: async path => (await explained(request<{ text: string }>(path), path, trans)).text
  };
}
