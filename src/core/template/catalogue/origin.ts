/** Finding the template that a notebook names, which the command may have named from any folder. */

/** The paths that a name could stand for: from the notebook's folder, then from each above it. */
export function pathsAbove(fileName: string, folder: string): string[] {
  const parts = folder.split('/').filter(Boolean);
  const leads = parts.map((_, up) => parts.slice(0, parts.length - up).join('/') + '/');
  return [...leads, ''].map(lead => lead + fileName.replaceAll('\\', '/'));
}

/** The ids that share the most trailing folders with a name, and at least its file's name. */
export function idsEndingLike(fileName: string, ids: readonly string[]): string[] {
  const backwards = (path: string) => path.split(/[/\\:]/).reverse();
  const wanted = backwards(fileName);
  const shared = ids.map(id => {
    const parts = backwards(id);
    const differing = wanted.findIndex((part, index) => part !== parts[index]);
    return differing < 0 ? wanted.length : differing;
  });
  const most = shared.reduce((a, b) => Math.max(a, b), 1);
  return ids.filter((_, index) => shared[index] === most);
}
