/** Runs a notebook in a fresh kernel of the Jupyter server, with the outputs that the command gives. */
import {
  KernelAPI,
  KernelMessage,
  type Kernel,
  type ServiceManager,
  type Session
} from '@jupyterlab/services';
import { PromiseDelegate, type JSONObject } from '@lumino/coreutils';
import { messageOf, only } from '../../core/errors.js';
import { KernelError } from '../../core/kernel/errors.js';
import {
  asJson,
  type KernelReply,
  type KernelRequest,
  type RunWatcher,
  type Stop
} from '../../core/kernel/runner.js';
import { Transcript } from '../../core/kernel/transcript.js';
import { section } from '../../core/notebook/metadata.js';
import { hasTag } from '../../core/notebook/tags.js';
import { joinText, type CodeCell, type Output } from '../../core/notebook/types.js';
import { toBase64 } from '../../core/text/binary.js';
import { didYouMean } from '../../core/text/suggestion.js';
import { endSession, startSession } from './sessions.js';

/** The run cannot go on. With no summary, the cell ran out of time. */
class Interruption extends Error {
  constructor(readonly summary?: (cell: number) => string) {
    super('The run was interrupted.');
  }
}

const died = (cell: number): string =>
  `The kernel died in cell ${cell}. It may have run out of memory, or have been shut down.`;
const cutOff = (cell: number): string => `Cell ${cell} was cut off from its kernel.`;
const flooded = (cell: number): string =>
  `Cell ${cell} gave output faster than the Jupyter server passes it on, so some was lost. Print less, or raise the server's IOPub rate limits.`;

/** The key under which nbclient keeps a message's time in `metadata.execution`, if it does. */
function timingKey({ channel, header, content }: KernelMessage.IMessage): string | undefined {
  const { execution_state: state } = content as { execution_state?: string };
  const isTimed = ['status', 'execute_input', 'execute_reply'].includes(header.msg_type);
  return isTimed ? [channel, header.msg_type, state].filter(Boolean).join('.') : undefined;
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
  /** Resolves once the kernel holds its batch's folder of tables, or never will. */
  readonly ready: Promise<unknown>;
  private readonly session: Promise<Session.ISessionConnection>;
  private readonly interrupted = new PromiseDelegate<never>();
  private closing?: Promise<void>;
  private isLost = false;

  constructor(
    private readonly services: ServiceManager.IManager,
    folder: string,
    readonly name: string,
    batch?: string
  ) {
    this.session = this.start(folder, name);
    const share = `__import__("slotbook.runner.folders").runner.folders.share_tables("${batch}")`;
    this.ready = this.session
      .then(({ kernel }) => batch && this.evaluate(kernel!, share))
      .catch(() => undefined);
    // A kernel that was started ahead may never be asked to run.
    this.session.catch(() => (this.isLost = true));
    this.interrupted.promise.catch(() => (this.isLost = true));
  }

  /** It asks the server, which may have culled the kernel while it waited, and tells nobody. */
  async isAlive(): Promise<boolean> {
    const id = await this.session.then(({ kernel }) => kernel?.id).catch(() => undefined);
    const model = id && KernelAPI.getKernelModel(id, this.services.serverSettings);
    return !!(await Promise.resolve(model).catch(() => undefined)) && !this.isLost;
  }

  async run(request: KernelRequest, watcher: RunWatcher): Promise<KernelReply> {
    const { signal } = watcher;
    const abort = (): void => this.interrupted.reject(signal!.reason);
    signal?.throwIfAborted();
    signal?.addEventListener('abort', abort);
    try {
      return await this.runCells(request, watcher);
    } catch (error) {
      throw error instanceof Interruption ? new KernelError('The kernel did not start.') : error;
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
    const isAnyPython = wanted === 'python3' && !names.includes('python3');
    const name = (isAnyPython ? kernelspecs.specs?.default : wanted) || 'python3';
    if (!names.includes(name)) {
      throw new KernelError(`There is no kernel named "${name}".${didYouMean(name, names)}`);
    }
    const session = await startSession(this.services, folder, name).catch(error => {
      throw new KernelError(`The kernel "${name}" did not start. ${messageOf(error)}`);
    });
    const stop = (summary: (cell: number) => string): void =>
      this.interrupted.reject(new Interruption(summary));
    // The server restarts a kernel that dies, and the next cells must not run in the new one.
    session.statusChanged.connect((_, status) => {
      if (['autorestarting', 'restarting', 'dead'].includes(status)) {
        stop(died);
      }
    });
    session.connectionStatusChanged.connect((_, status) => {
      if (status === 'disconnected') {
        stop(cutOff);
      }
    });
    session.disposed.connect(() => stop(died));
    return session;
  }

  private until<T>(promise: Promise<T>): Promise<T> {
    return Promise.race([this.interrupted.promise, promise]);
  }

  private async runCells(
    request: KernelRequest,
    { onCell, onPrinted }: RunWatcher
  ): Promise<KernelReply> {
    const kernel = (await this.until(this.session)).kernel!;
    const [info, spec] = await this.until(Promise.all([kernel.info, kernel.spec]));
    const { cells, metadata } = structuredClone(request.notebook);
    const transcript = new Transcript((id, outputs) => tellOutputs(kernel, id, outputs));
    await this.evaluate(kernel, request.prepare);
    await this.evaluate(kernel, request.around?.before);
    let stop: Stop | undefined;
    for (const [index, cell] of cells.entries()) {
      const isSkipped = !joinText(cell.source).trim() || hasTag(cell, 'skip-execution');
      if (stop || isSkipped || cell.cell_type !== 'code') {
        continue;
      }
      onCell?.(index + 1, cells.length);
      try {
        const reply = await this.execute(kernel, cell, transcript, { ...request, onPrinted });
        if (reply.status !== 'ok' && reply.status !== 'error') {
          throw new Interruption(number => `Cell ${number} was not run by the kernel.`);
        }
        if (reply.status === 'error' && !hasTag(cell, 'raises-exception')) {
          stop = { cell: index, cause: 'error', ename: reply.ename, evalue: reply.evalue };
        }
      } catch (error) {
        const summary = only(Interruption, error).summary?.(index + 1);
        stop = summary
          ? { cell: index, cause: 'lost', summary }
          : { cell: index, cause: 'timeout' };
      }
    }
    const isIdle = !stop || stop.cause === 'error';
    const after = isIdle && request.around ? asJson(request.around.after) : undefined;
    const observed = await this.evaluate(kernel, after);
    if (!stop && request.around && observed === undefined && this.isLost) {
      stop = { cell: cells.length - 1, cause: 'lost', summary: died(cells.length) };
    }
    const { name } = kernel;
    const kernelspec = { name, display_name: spec?.display_name ?? name, language: spec?.language };
    const added = { kernelspec, language_info: info.language_info, ...transcript.metadata() };
    const notebook = { ...request.notebook, cells, metadata: { ...metadata, ...added } };
    return { notebook, stop, observed };
  }

  /** The text of an expression's value, unless the kernel is lost or cannot evaluate it. */
  private async evaluate(
    kernel: Kernel.IKernelConnection,
    expression?: string
  ): Promise<string | undefined> {
    if (expression === undefined) {
      return undefined;
    }
    const request = { code: '', silent: true, user_expressions: { value: expression } };
    const done = kernel.requestExecute(request).done.catch(() => undefined);
    const reply = await this.until(done).catch(error => void only(Interruption, error));
    const results = reply?.content.status === 'ok' ? reply.content.user_expressions : {};
    const text = section(section(results, 'value'), 'data')['text/plain'];
    return typeof text === 'string' ? text : undefined;
  }

  private async execute(
    kernel: Kernel.IKernelConnection,
    cell: CodeCell,
    transcript: Transcript,
    { timeout, timed, onPrinted }: KernelRequest & RunWatcher
  ): Promise<KernelMessage.IExecuteReplyMsg['content']> {
    await this.until(Promise.resolve());
    const future = kernel.requestExecute({ code: joinText(cell.source), allow_stdin: false });
    const timings: Record<string, string> = {};
    if (timed) {
      cell.metadata.execution = timings;
    }
    transcript.begin(cell);
    // A future is not given `update_display_data`, which the connection routes by its own rules.
    const hear = (_: unknown, { msg }: Kernel.IAnyMessageArgs): void => {
      const { channel, header, parent_header: parent, content, buffers } = msg;
      if (!('msg_id' in parent) || parent.msg_id !== future.msg.header.msg_id) {
        return;
      }
      const key = timingKey(msg);
      if (key) {
        timings[key] = header.date;
      }
      if (channel === 'iopub') {
        const type = header.msg_type;
        transcript.add({ type, content: { ...content }, buffers: buffers?.map(base64Of) });
      }
      if (KernelMessage.isStreamMsg(msg)) {
        onPrinted?.(msg.content.text);
      }
      // The server writes in our name only to say that it is dropping the kernel's messages.
      if (header.msg_type === 'stream' && header.session === kernel.clientId) {
        this.interrupted.reject(new Interruption(flooded));
      }
    };
    kernel.anyMessage.connect(hear);
    const timer =
      timeout &&
      setTimeout(
        () => this.interrupted.reject(new Interruption()),
        Math.min(timeout * 1000, 2 ** 31 - 1)
      );
    try {
      const done = future.done.catch(() => Promise.reject(new Interruption(died)));
      return (await this.until(done)).content;
    } finally {
      clearTimeout(timer);
      kernel.anyMessage.disconnect(hear);
    }
  }
}
