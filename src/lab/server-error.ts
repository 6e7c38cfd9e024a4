/** A failed request to the Jupyter server, as a sentence about the file that was asked for. */
import { ServerConnection } from '@jupyterlab/services';
import { messageOf, SlotbookError } from '../core/errors.js';
import type { Translator } from '../core/histogram/chart/translator.js';

/** It keeps the server's own error as its cause, which `statusOf` looks into. */
class ServerError extends SlotbookError {
  override name = 'ServerError';
}

/** The HTTP status of a failed request, or undefined if no answer came. */
export function statusOf(error: unknown): number | undefined {
  const cause = error instanceof ServerError ? error.cause : error;
  return cause instanceof ServerConnection.ResponseError ? cause.response.status : undefined;
}

/** Why `path` could not be had. An error that is not the server's keeps its own message. */
export function describeFailure(error: unknown, path: string, trans: Translator): string {
  const name = path || '/';
  if (error instanceof ServerConnection.NetworkError) {
    return trans.__('The server did not answer a request for %1.', name);
  }
  if (!(error instanceof ServerConnection.ResponseError)) {
    return messageOf(error);
  }
  const { status } = error.response;
  if (status === 404) {
    return trans.__('%1 is not there. It may have been moved or deleted.', name);
  }
  const sentence = [401, 403].includes(status)
    ? trans.__('The server does not let you use %1.', name)
    : trans.__('The server answered a request for %1 with error %2.', name, status);
  // JupyterLab makes up a message where the server sent none, and that one adds nothing.
  const madeUp = new ServerConnection.ResponseError(error.response).message;
  return error.message === madeUp ? sentence : `${sentence} (${error.message})`;
}

/** The same request, whose failure is worded by `describeFailure`. */
export async function explained<Reply>(
  request: Promise<Reply>,
  path: string,
  trans: Translator
): Promise<Reply> {
  try {
    return await request;
  } catch (error) {
    const { NetworkError, ResponseError } = ServerConnection;
    throw error instanceof NetworkError || error instanceof ResponseError
      ? new ServerError(describeFailure(error, path, trans), { cause: error })
      : error;
  }
}
