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

/** Inputs for a notebook in `to`, whose paths lead to the same files as they did from `from`. */
export function rebaseInputs(
  template: NotebookTemplate,
  inputs: Inputs,
  from: string,
  to: string
): Inputs {
  const rebase = (slot: Slot, input: Input): Input => {
    if (Array.isArray(input)) {
      const nested = template.nested.get(slot.name);
      return nested ? input.map(use => rebaseInputs(nested, use, from, to)) : input;
    }
    const type = typeof input === 'string' ? slot.type : input.type;
    const text = inputText(input);
    const moved =
      type === 'path'
        ? rebasePath(text, from, to)
        : type === 'list' && slot.items === 'path'
          ? joinList(splitList(text).map(item => rebasePath(item, from, to)))
          : text;
    return typeof input === 'string' ? moved : { ...input, text: moved };
  };
  const rebased = { ...inputs };
  for (const slot of template.slots) {
    const input = inputs[slot.name];
    if (input !== undefined && from !== to) {
      rebased[slot.name] = rebase(slot, input);
    }
  }
  return rebased;
}
