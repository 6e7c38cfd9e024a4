/** Finding today's version of a notebook's template, outside JupyterLab. */
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { SlotbookError } from '../../core/errors.js';
import type { Fill } from '../../core/revision/fills.js';
import type { NotebookRecord } from '../../core/revision/record.js';
import { placesOf, sourceId } from '../../core/revision/source.js';
import type { NotebookTemplate } from '../../core/template/index.js';
import { openTemplate } from '../files/templates.js';
import { candidatePythons } from '../kernel/pythons.js';

const TEAM = 'team:';

/** Only Python can read the Jupyter server's configuration, which names the team's folders. */
const LIST_TEAM_FOLDERS = `
import sys
sys.path[:] = filter(None, sys.path)
import json
from jupyter_core.application import JupyterApp
from slotbook.server_folders import SlotbookTemplates
app = JupyterApp()
for app.config_file_name in ("jupyter_server_config", "jupyter_lab_config"):
    app.load_config_file()
print(json.dumps([[name, str(root)] for name, root in SlotbookTemplates(parent=app).roots().items()]))
`;

function teamFolders(python: string | undefined): Map<string, string> {
  for (const each of candidatePythons(python)) {
    const { status, stdout } = spawnSync(each, ['-c', LIST_TEAM_FOLDERS], { encoding: 'utf8' });
    if (status === 0) {
      // A configuration file may print something of its own first.
      return new Map(JSON.parse(stdout.trim().split('\n').at(-1)!));
    }
  }
  return new Map();
}

export interface Found {
  /** What a record calls it: `team:…`, `builtin:…`, or a file's path. */
  name: string;
  template: NotebookTemplate;
}

/** Reads each template once, however many notebooks were made of it. */
export class TemplateFinder {
  private team?: Map<string, string>;
  private readonly opened = new Map<string, Promise<NotebookTemplate>>();

  constructor(private readonly python?: string) {}

  async open(name: string): Promise<Found> {
    const file = name.startsWith(TEAM) ? this.teamFile(name) : name;
    this.opened.set(file, this.opened.get(file) ?? openTemplate(file));
    const template = await this.opened.get(file)!;
    return {
      template,
      name: file === name ? template.fileName : name.replace(/(\.py):\w+$/, '$1')
    };
  }

  /** The template of `fill`, for a notebook in `folder`. */
  async find(record: NotebookRecord, fill: Fill, folder: string): Promise<Found> {
    const stored = record.templates[fill.template];
    const depth = path.resolve(folder).split(path.sep).length - 1;
    const name =
      sourceId(fill.source) ??
      placesOf(fill.source, depth)
        .map(place => path.join(folder, place))
        .find(file => /\.(?:py|ipynb)$/i.test(file) && existsSync(file));
    if (name === undefined) {
      const lost = fill.source.relative ?? fill.source.path ?? stored?.fileName;
      throw new SlotbookError(
        spell => `Its template ${lost} was not found. Name it with ${spell('template')}.`
      );
    }
    return this.open(stored?.function ? `${name}:${stored.function}` : name);
  }

  private teamFile(name: string): string {
    const [folder, ...steps] = name.slice(TEAM.length).split('/');
    const root = (this.team ??= teamFolders(this.python)).get(folder);
    if (root === undefined || steps.includes('..')) {
      throw new SlotbookError(
        spell =>
          `${name} is in none of the team folders that Jupyter is set up with here. Name its file with ${spell('template')}.`
      );
    }
    return path.join(root, ...steps);
  }
}
