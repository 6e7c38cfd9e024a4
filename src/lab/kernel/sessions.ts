/** The server's sessions for unattended runs, and the ways in which each is sure to be ended. */
import { PageConfig, URLExt } from '@jupyterlab/coreutils';
import { ServerConnection, type ServiceManager, type Session } from '@jupyterlab/services';
import { UUID } from '@lumino/coreutils';
import { statusOf } from '../server-error.js';

/** slotbook/server_runs.py knows these sessions by their type, and a page's by this prefix. */
const TYPE = 'slotbook-run';
const PAGE = UUID.uuid4();
/** A kernel that has had no reader for this long belongs to a page that has gone. */
const ABANDONED_MS = 10 * 60_000;
const RETRIES = [1000, 5000, 30_000];

const open = new Map<string, ServerConnection.ISettings>();
const starting = new Set<{ settings: ServerConnection.ISettings }>();
let count = 0;

function sendDelete(settings: ServerConnection.ISettings, ...path: string[]): Promise<Response> {
  const url = URLExt.join(settings.baseUrl, ...path);
  return ServerConnection.makeRequest(url, { method: 'DELETE', keepalive: true }, settings);
}

addEventListener('pagehide', () => {
  const requests = Array.from(open, ([id, settings]) => sendDelete(settings, 'api/sessions', id));
  // A session that is still being made has no id yet, so only the server can end it.
  const [pending] = starting;
  if (pending && PageConfig.getOption('slotbookRuns') === 'true') {
    requests.push(sendDelete(pending.settings, 'slotbook/runs', PAGE));
  }
  void Promise.allSettled(requests);
});

/** Ends what a crashed browser left, on a server without Slotbook's extension to do so. */
export async function endAbandoned({ sessions }: ServiceManager.IManager): Promise<void> {
  const abandoned = [...sessions.running()].filter(
    ({ id, type, kernel }) =>
      type === TYPE &&
      !open.has(id) &&
      kernel?.connections === 0 &&
      Date.now() - Date.parse(kernel.last_activity ?? '') > ABANDONED_MS
  );
  await Promise.allSettled(abandoned.map(({ id }) => sessions.shutdown(id)));
}

/** A session's path gives its kernel the working folder. No file is made there. */
export async function startSession(
  { sessions, contents, serverSettings: settings }: ServiceManager.IManager,
  folder: string,
  kernel: string
): Promise<Session.ISessionConnection> {
  const name = `${TYPE}-${PAGE}-${++count}`;
  const path = [contents.localPath(folder), name].filter(Boolean).join('/');
  const pending = { settings };
  starting.add(pending);
  try {
    const session = await sessions.startNew(
      { path, type: TYPE, name: 'Slotbook report', kernel: { name: kernel } },
      // A connection that handles comms closes those that it has no target for, widgets included.
      { kernelConnectionOptions: { handleComms: false } }
    );
    open.set(session.id, settings);
    return session;
  } finally {
    starting.delete(pending);
  }
}

/** It never throws. If the server does not answer, it is asked again later. */
export async function endSession(
  services: ServiceManager.IManager,
  session: Session.ISessionConnection,
  attempt = 0
): Promise<void> {
  const { id } = session;
  session.dispose();
  try {
    await services.sessions.shutdown(id);
  } catch (error) {
    if (statusOf(error) !== 410 && attempt < RETRIES.length) {
      setTimeout(() => void endSession(services, session, attempt + 1), RETRIES[attempt]);
      return;
    }
  }
  open.delete(id);
}
