import { type Contents, ServerConnection } from '@jupyterlab/services';

export async function listFolder(
  contents: Contents.IManager,
  folder: string
): Promise<Contents.IModel[]> {
  const model = await contents.get(folder, { type: 'directory', content: true });
  return model.type === 'directory' ? model.content : [];
}

/** The HTTP status of a failed request, or undefined if no answer came. */
export function statusOf(error: unknown): number | undefined {
  return error instanceof ServerConnection.ResponseError ? error.response.status : undefined;
}
