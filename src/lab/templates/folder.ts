import type { Contents } from '@jupyterlab/services';

export async function listFolder(
  contents: Contents.IManager,
  folder: string
): Promise<Contents.IModel[]> {
  const model = await contents.get(folder, { type: 'directory', content: true });
  return model.type === 'directory' ? model.content : [];
}
