/** Runs a notebook in a fresh kernel of the Jupyter server, with the outputs that the command gives. */
import {
  KernelMessage,
  type Kernel,
  type ServiceManager,
  type Session
} from '@jupyterlab/services';
import { PromiseDelegate, type JSONObject } from '@lumino/coreutils';
import { exitWarning, isCleanExit, unrun, withoutExit } from '../../core/kernel/exit.js';
import { CellFailure } from '../../core/kernel/errors.js';
import { Transcript } from '../../core/kernel/transcript.js';
import { messageOf, SlotbookError } from '../../core/errors.js';
import { withEvaluations, withResults } from '../../core/notebook/evaluation.js';
import { section } from '../../core/notebook/metadata.js';
import { hasTag } from '../../core/notebook/tags.js';
import { joinText, type CodeCell, type Notebook, type Output } from '../../core/notebook/types.js';
import { toBase64 } from '../../core/text/binary.js';
import { didYouMean } from '../../core/text/suggestion.js';
import { endSession, startSession } from './sessions.js';

export interface KernelRun {
  /** Ends the kernel, and rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called as each cell starts, with its position from 1 and the number of cells. */
  onCell?(cell: number, cells: number): void;
  onWarning?(message: string): void;
}

/** No cell could run, and none of another notebook would. */
export class NoKernel extends SlotbookError {
  override name = 'NoKernel';
}

/** The run cannot go on. The message continues "Cell 3 …". */
class Interruption extends Error {}

export function kernelNameOf({ metadata }: Notebook): string {
  return String(section(metadata, 'kernelspec').name || '');
}

function base64Of(buffer: ArrayBuffer | ArrayBufferView): string {
  const bytes = ArrayBuffer.isView(buffer)
    ? new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.byteLength)
    : new Uint8Array(buffer);
  return toBase64(bytes);
}

function tellOutputs(kernel: Kernel.IKernelConnection, commId: string, outputs: Output[]): void {
  const data = { method: 'update', state: { outputs }, buffer_paths: [] } as unknown as JSONObject;
  const message = KernelMessage.createMessage({
    msgType: 'comm_msg',
    channel: 'shell',
    session: kernel.clientId,
    content: { comm_id: commId, data }
  });
  // The kernel may be shut down before it has answered.
  kernel.sendShellMessage(message, false).done.catch(() => undefined);
}

/** A kernel for one notebook. It starts as soon as it is made, and must be closed. */
export class FreshKernel {
  private readonly session: Promise<Session.ISessionConnection>;
  private readonly interrupted = new PromiseDelegate<never>();
  private closing?: Promise<void>;

  /** With no `name`, it is python3 as in the command, or else the server's default kernel. */
  constructor(
    private readonly services: ServiceManager.IManager,
    folder: string,
    name = ''
  ) {
    this.session = this.start(folder, name);
    // A kernel that was started ahead may never be asked to run.
    [this.session, this.interrupted.promise].forEach(each => each.catch(() => undefined));
  }

  /** Throws a `CellFailure` for a cell that fails, and a `NoKernel` if none could start. */
  async run(given: Notebook, options: KernelRun = {}): Promise<Notebook> {
    const { signal } = options;
    const abort = (): void => this.interrupted.reject(signal!.reason);
    signal?.throwIfAborted();
    signal?.addEventListener('abort', abort);
    try {
      return await this.runCells(unrun(given), options);
    } catch (error) {
      throw error instanceof Interruption ? new NoKernel('The kernel did not start.') : error;
    } finally {
      signal?.removeEventListener('abort', abort);
    }
  }

  close(): Promise<void> {
    return (this.closing ??= this.session.then(
      session => endSession(this.services, session),
      () => undefined
    ));
  }

  private async start(folder: string, wanted: string): Promise<Session.ISessionConnection> {
    const { kernelspecs } = this.services;
    await kernelspecs.ready;
    const names = Object.keys(kernelspecs.specs?.kernelspecs ?? {});
    // JupyterLite's Python has another name.
    const isAnyPython = (wanted || 'python3') === 'python3' && !names.includes('python3');
    const name = (isAnyPython ? kernelspecs.specs?.default : wanted) || 'python3';
    if (!names.includes(name)) {
      throw new NoKernel(`There is no kernel named "${name}".${didYouMean(name, names)}`);
    }
    const session = await startSession(this.services, folder, name).catch(error => {
      throw new NoKernel(`The kernel "${name}" did not start. ${messageOf(error)}`);
    });
    const stop = (reason: string): void => this.interrupted.reject(new Interruption(reason));
    // The server restarts a kernel that dies, and the next cells must not run in the new one.
    session.statusChanged.connect((_, status) => {
      if (['autorestarting', 'restarting', 'dead'].includes(status)) {
        stop('ended the kernel. It may have run out of memory, or have been shut down.');
      }
    });
    session.connectionStatusChanged.connect((_, status) => {
      if (status === 'disconnected') {
        stop('was cut off from its kernel.');
      }
    });
    session.disposed.connect(() => stop('was stopped, because its kernel was shut down.'));
    return session;
  }

  private until<T>(promise: Promise<T>): Promise<T> {
    return Promise.race([this.interrupted.promise, promise]);
  }

  private async runCells(original: Notebook, { onCell, onWarning }: KernelRun): Promise<Notebook> {
    const kernel = (await this.until(this.session)).kernel!;
    const [info, spec] = await this.until(Promise.all([kernel.info, kernel.spec]));
    const { cells, metadata } = structuredClone(withEvaluations(original));
    const kernelspec = {
      name: kernel.name,
      display_name: spec?.display_name ?? kernel.name,
      language: spec?.language
    };
    const transcript = new Transcript((id, outputs) => tellOutputs(kernel, id, outputs));
    const result = (): Notebook => {
      const added = { kernelspec, language_info: info.language_info, ...transcript.metadata() };
      return withResults({ ...original, cells, metadata: { ...metadata, ...added } }, original);
    };
    const runnable = cells.filter(
      (cell): cell is CodeCell =>
        cell.cell_type === 'code' &&
        joinText(cell.source).trim() !== '' &&
        !hasTag(cell, 'skip-execution')
    );
    for (const cell of runnable) {
      const number = cells.indexOf(cell) + 1;
      const fail = (reason: string): never => {
        throw new CellFailure(`Cell ${number} ${reason}`, number, result());
      };
      onCell?.(number, cells.length);
      const reply = await this.execute(kernel, cell, transcript).catch(error =>
        error instanceof Interruption ? fail(error.message) : Promise.reject(error)
      );
      if (reply.status === 'ok' || (reply.status === 'error' && hasTag(cell, 'raises-exception'))) {
        continue;
      }
      if (reply.status !== 'error') {
        return fail('was not run by the kernel.');
      }
      if (!isCleanExit(reply)) {
        return fail(`failed with ${reply.ename}: ${reply.evalue.split('\n')[0]}`);
      }
      cell.outputs = withoutExit(cell.outputs);
      const warning = exitWarning(original, number);
      if (warning) {
        onWarning?.(warning);
      }
      break;
    }
    return result();
  }

  private async execute(
    kernel: Kernel.IKernelConnection,
    cell: CodeCell,
    transcript: Transcript
  ): Promise<KernelMessage.IExecuteReplyMsg['content']> {
    await this.until(Promise.resolve());
    const future = kernel.requestExecute({ code: joinText(cell.source), allow_stdin: false });
    transcript.begin(cell);
    // A future is not given `update_display_data`, which the connection routes by its own rules.
    const hear = (_: unknown, { msg }: Kernel.IAnyMessageArgs): void => {
      const { channel, header, parent_header: parent, content, buffers } = msg;
      if (
        channel !== 'iopub' ||
        !('msg_id' in parent) ||
        parent.msg_id !== future.msg.header.msg_id
      ) {
        return;
      }
      transcript.add({
        type: header.msg_type,
        content: { ...content },
        buffers: buffers?.map(base64Of)
      });
      // The server writes in our name only to say that it is dropping the kernel's messages.
      if (header.msg_type === 'stream' && header.session === kernel.clientId) {
        const reason = `gave output faster than the Jupyter server passes it on, so some was lost. Print less, or raise the server's IOPub rate limits.`;
        this.interrupted.reject(new Interruption(reason));
      }
    };
    kernel.anyMessage.connect(hear);
    const done = future.done.catch(() => {
      throw new Interruption('was stopped, because its kernel ended.');
    });
    return (await this.until(done).finally(() => kernel.anyMessage.disconnect(hear))).content;
  }
}

/** The kernel has been shut down by the time that this returns or throws. */
export async function runInFreshKernel(
  services: ServiceManager.IManager,
  notebook: Notebook,
  { folder, kernel, ...options }: KernelRun & { folder: string; kernel?: string }
): Promise<Notebook> {
  const fresh = new FreshKernel(services, folder, kernel ?? kernelNameOf(notebook));
  try {
    return await fresh.run(notebook, options);
  } finally {
    await fresh.close();
  }
}
