import { PathExt } from '@jupyterlab/coreutils';
import {
  type Input,
  type Inputs,
  inputText,
  joinList,
  type NotebookTemplate,
  type Slot,
  splitList
} from '../../core/template/index.js';
import { isFollowing } from '../../core/template/inputs/defaults.js';

/** Absolute paths, `~` and URLs mean the same from every folder. */
export function isRelative(path: string): boolean {
  return path !== '' && !/^([/\\~]|[a-z][a-z\d+.-]*:[/\\])/i.test(path);
}

/** A path as seen from the folder `to`, given as seen from `from`. Neither names a drive. */
export function rebasePath(path: string, from: string, to: string): string {
  if (!isRelative(path) || from === to) {
    return path;
  }
  const target = PathExt.join(from, path);
  if (isOutside(target)) {
    return '../'.repeat(to.split('/').filter(Boolean).length) + target;
  }
  return (PathExt.relative(`/${to}`, `/${target}`) || '.') + (path.endsWith('/') ? '/' : '');
}

export function isOutside(fromRoot: string): boolean {
  return fromRoot === '..' || fromRoot.startsWith('../');
}

/** The outermost template folder that holds `folder`. The root holds everything, and is passed over. */
export function folderAround(folder: string, folders: readonly string[]): string | undefined {
  return folders
    .filter(listed => listed !== '' && `${folder}/`.startsWith(`${listed}/`))
    .sort((a, b) => a.length - b.length)[0];
}

/** Where a notebook goes unless the user says otherwise: beside the template folders, not in them. */
export function besideTemplates(folder: string, folders: readonly string[]): string {
  const around = folderAround(folder, folders);
  return around === undefined ? folder : PathExt.dirname(around);
}

/** A default path may be written for the folder that holds the templates, or for the template's own. */
export function homesOf(id: string, folders: readonly string[]): string[] {
  const own = id.includes(':') ? '' : PathExt.dirname(id);
  return [besideTemplates(own, folders), own, ''];
}

/** Gives a path another spelling. `preset` tells that it is the template's default. */
type PathChange = (path: string, preset: boolean, slot: Slot) => string;

/** Inputs with every path changed. A default that changes becomes an input, and the reverse. */
export function changePaths(
  template: NotebookTemplate,
  inputs: Inputs,
  change: PathChange,
  inherited: ReadonlySet<string> = new Set()
): Inputs {
  const changed = (slot: Slot, input: Input, preset: boolean): Input => {
    if (Array.isArray(input)) {
      const nested = template.nested.get(slot.name);
      const names = new Set([...inherited, ...template.slots.map(({ name }) => name)]);
      return nested ? input.map(use => changePaths(nested, use, change, names)) : input;
    }
    const type = typeof input === 'string' ? slot.type : input.type;
    const text = inputText(input);
    const isList = type === 'list' && slot.items === 'path';
    const paths = isList ? splitList(text) : type === 'path' ? [text] : [];
    const moved = paths.map(path => change(path, preset, slot));
    if (moved.every((path, index) => path === paths[index])) {
      return input;
    }
    const spelt = isList ? joinList(moved) : moved[0];
    return typeof input === 'string' ? spelt : { ...input, text: spelt };
  };
  const result = { ...inputs };
  for (const slot of template.slots) {
    const given = inputs[slot.name];
    // A blank slot of a nested template takes its parent's value, which is changed there.
    const preset = inherited.has(slot.name) ? undefined : slot.default;
    const input = given || preset;
    const isPattern = isFollowing(slot, given);
    // A default that starts with another path moves with that one.
    const isLed = template.slots.some(
      ({ name, type }) =>
        isPattern &&
        type === 'path' &&
        slot.follows!.includes(name) &&
        inputText(input).startsWith(name)
    );
    const moved = input && !isLed ? changed(slot, input, !given) : input;
    if (moved !== input) {
      const text = inputText(moved);
      result[slot.name] = isPattern ? { text, type: slot.type, follows: true } : moved;
      if (isPattern ? text === inputText(preset) : moved === preset) {
        delete result[slot.name];
      }
    }
  }
  return result;
}

/** Inputs for a notebook in `to`, whose paths lead to the same files as they did from `from`. */
export function rebaseInputs(
  template: NotebookTemplate,
  inputs: Inputs,
  from: string,
  to: string,
  { defaults = true } = {}
): Inputs {
  return changePaths(template, inputs, (path, preset) =>
    preset && !defaults ? path : rebasePath(path, from, to)
  );
}

/**
 * Inputs with which the template's default paths reach their files from `folder`. A default whose
 * file is not there is looked for from each of `homes`, the folders it may have been written for.
 */
export async function reachDefaults(
  template: NotebookTemplate,
  inputs: Inputs,
  folder: string,
  homes: readonly string[],
  exists: (folder: string, path: string) => Promise<boolean>
): Promise<Inputs> {
  const reached = new Map<string, string>();
  const signs = new Map<string, string>();
  changePaths(template, inputs, (path, preset, { follows }) => {
    // Of `feed/flights-MONTH.csv`, only the folder can be looked for as yet.
    const fixed = follows && path.split(new RegExp(follows.join('|')))[0].replace(/\/?[^/]*$/, '');
    return (preset && signs.set(path, fixed ?? path), path);
  });
  for (const [path, sign] of signs) {
    for (const home of sign ? [folder, ...homes] : []) {
      if (await exists(home, sign)) {
        reached.set(path, rebasePath(path, home, folder));
        break;
      }
    }
  }
  return changePaths(template, inputs, (path, preset) => (preset && reached.get(path)) || path);
}
