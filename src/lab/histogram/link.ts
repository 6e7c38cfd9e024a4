import type { Kernel, KernelMessage } from '@jupyterlab/services';
import type { JSONObject } from '@lumino/coreutils';
import { Signal } from '@lumino/signaling';

const TARGET = 'slotbook.histogram';

/** How long the kernel may leave every request untouched before it counts as busy. */
const PATIENCE_MS = 1000;

export interface Reply {
  data: Record<string, unknown>;
  buffers: (ArrayBuffer | ArrayBufferView)[];
}

/** The kernel no longer has the rows: it restarted, died, or freed them. */
export class RowsGone extends Error {}

/**
 * The one comm that the histograms of a kernel connection share, open only while it is needed.
 * Its other end is slotbook/histograms/comm.py, which answers each message and never starts one.
 */
export class KernelLink {
  private static readonly links = new WeakMap<Kernel.IKernelConnection, KernelLink>();

  readonly busyChanged = new Signal<this, void>(this);
  /** Whether requests are waiting behind a cell. */
  busy = false;
  private comm?: Kernel.IComm;
  private holds = 0;
  private waiting = 0;
  private running = 0;
  private timer?: number;

  private constructor(private readonly kernel: Kernel.IKernelConnection) {}

  static of(kernel: Kernel.IKernelConnection): KernelLink {
    const link = KernelLink.links.get(kernel) ?? new KernelLink(kernel);
    KernelLink.links.set(kernel, link);
    return link;
  }

  /** Keeps the comm open until the function returned is called. */
  hold(): () => void {
    this.holds++;
    return () => {
      if (--this.holds === 0) {
        this.close();
      }
    };
  }

  close(): void {
    if (this.comm && !this.comm.isDisposed && this.isAlive) {
      this.comm.close().done.catch(() => undefined);
    }
  }

  /** Rejects with `RowsGone`, or with an error that has the kernel's message. */
  async request(message: JSONObject): Promise<Reply> {
    if (!this.isAlive) {
      throw new RowsGone();
    }
    const future = this.open().send(message);
    const release = this.hold();
    let reply: Reply | undefined;
    let started = false;
    this.track(1, 0);
    future.onIOPub = ({ header, content, buffers = [] }) => {
      if (!started) {
        started = true;
        this.track(-1, 1);
      }
      if (header.msg_type === 'comm_msg') {
        reply = { data: (content as KernelMessage.ICommMsgMsg['content']).data, buffers };
      }
    };
    const lost = this.disposeOnLoss(future);
    // The future ends when the kernel is idle again, so a request with no answer cannot hang.
    await future.done.catch(() => undefined);
    lost();
    this.track(started ? 0 : -1, started ? -1 : 0);
    release();
    if (!reply || reply.data.gone) {
      throw new RowsGone();
    }
    if (reply.data.error) {
      throw new Error(String(reply.data.error));
    }
    return reply;
  }

  /** For messages that only free something, which a kernel that is gone has done already. */
  tell(message: JSONObject): void {
    this.request(message).catch(() => undefined);
  }

  private get isAlive(): boolean {
    return !this.kernel.isDisposed && this.kernel.status !== 'dead';
  }

  /** Answers that were sent while the socket was down may never come. */
  private disposeOnLoss(future: Kernel.IShellFuture): () => void {
    const check = () => this.kernel.connectionStatus !== 'connected' && future.dispose();
    this.kernel.connectionStatusChanged.connect(check);
    return () => this.kernel.connectionStatusChanged.disconnect(check);
  }

  private open(): Kernel.IComm {
    if (!this.comm || this.comm.isDisposed) {
      this.comm = this.kernel.createComm(TARGET);
      // From JupyterLab 4.4 a comm gets a thread of its own, and would count beside a running cell.
      if ('commsOverSubshells' in this.comm) {
        Object.assign(this.comm, { commsOverSubshells: 'disabled' });
      }
      this.comm.open().done.catch(() => undefined);
    }
    return this.comm;
  }

  private track(waiting: number, running: number): void {
    this.waiting += waiting;
    this.running += running;
    if (waiting <= 0) {
      clearTimeout(this.timer);
      this.timer = undefined;
      this.setBusy(false);
    }
    if (this.waiting > 0 && this.running === 0) {
      this.timer ??= window.setTimeout(() => this.setBusy(true), PATIENCE_MS);
    }
  }

  private setBusy(busy: boolean): void {
    if (busy !== this.busy) {
      this.busy = busy;
      this.busyChanged.emit();
    }
  }
}
