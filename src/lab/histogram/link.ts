import { type Kernel, KernelMessage } from '@jupyterlab/services';
import { type JSONObject, UUID } from '@lumino/coreutils';
import { Signal } from '@lumino/signaling';
import { fromBase64 } from '../../core/text/binary.js';

const TARGET = 'slotbook.histogram';

/** How long the kernel may leave every request untouched before it counts as busy. */
const PATIENCE_MS = 1000;

/** Longer than a slice of a count, after which the kernel answers by itself. */
const STUCK_MS = 600;

export interface Reply {
  data: Record<string, unknown>;
  buffers: (ArrayBuffer | ArrayBufferView)[];
}

/** The kernel no longer has the rows: it restarted, died, or freed them. */
export class RowsGone extends Error {}

/**
 * The one comm that the histograms of a kernel connection share, open only while it is needed.
 * Its other end is slotbook/histograms/comm.py, which answers each message and never starts one.
 *
 * Its messages are written here. JupyterLab's own comms start a subshell, which 4.4 to 4.5.4 cannot
 * be told to leave, and which would count beside a running cell.
 */
export class KernelLink {
  private static readonly links = new WeakMap<Kernel.IKernelConnection, KernelLink>();

  readonly busyChanged = new Signal<this, void>(this);
  /** Whether requests are waiting behind a cell. */
  busy = false;
  private commId?: string;
  private holds = 0;
  private waiting = 0;
  private running = 0;
  private answered = 0;
  private timer?: number;

  private constructor(private readonly kernel: Kernel.IKernelConnection) {
    kernel.statusChanged.connect((_, status) => {
      if (['restarting', 'autorestarting', 'dead'].includes(status)) {
        this.commId = undefined;
      }
    });
  }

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
    if (this.commId && this.isAlive) {
      this.send('comm_close', { comm_id: this.commId, data: {} }).done.catch(() => undefined);
    }
    this.commId = undefined;
  }

  /** Rejects with `RowsGone`, or with an error that has the kernel's message. */
  async request(message: JSONObject): Promise<Reply> {
    if (!this.isAlive) {
      throw new RowsGone();
    }
    // With `text`, the kernel may send its buffers as base64.
    const future = this.send('comm_msg', {
      comm_id: this.open(),
      data: { ...message, text: true }
    });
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
    this.answered++;
    release();
    if (!reply || reply.data.gone) {
      throw new RowsGone();
    }
    if (reply.data.error) {
      throw new Error(String(reply.data.error));
    }
    const { data, buffers } = reply;
    return { data, buffers: Array.isArray(data.buffers) ? data.buffers.map(fromBase64) : buffers };
  }

  /** For messages that only free something, which a kernel that is gone has done already. */
  tell(message: JSONObject): void {
    this.request(message).catch(() => undefined);
  }

  /** Interrupts the kernel only while it works on a request of ours, and so never a cell. */
  interruptIfStuck(): void {
    const { answered } = this;
    window.setTimeout(() => {
      if (this.running > 0 && this.answered === answered && this.isAlive) {
        this.kernel.interrupt().catch(() => undefined);
      }
    }, STUCK_MS);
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

  private open(): string {
    if (!this.commId) {
      const id = (this.commId = UUID.uuid4());
      const future = this.send('comm_open', { comm_id: id, target_name: TARGET, data: {} });
      // A kernel that has shown no histogram yet closes the comm at once.
      future.onIOPub = ({ header }) => {
        if (header.msg_type === 'comm_close' && this.commId === id) {
          this.commId = undefined;
        }
      };
      future.done.catch(() => undefined);
    }
    return this.commId;
  }

  private send(
    msgType: 'comm_open' | 'comm_msg' | 'comm_close',
    content: KernelMessage.ICommMsgMsg['content'] & { target_name?: string }
  ): Kernel.IShellFuture {
    const { username, clientId: session } = this.kernel;
    const message = KernelMessage.createMessage<KernelMessage.ICommMsgMsg<'shell'>>({
      msgType: msgType as 'comm_msg',
      channel: 'shell',
      username,
      session,
      content
    });
    return this.kernel.sendShellMessage(message, false, true);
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
