/**
 * What a kernel's messages leave in a notebook. The command's runs go through nbclient, and a
 * browser's through this, so it follows nbclient: a test holds the two to equal notebooks.
 */
import { isRecord } from '../json/values.js';
import type { CodeCell, Metadata, MimeBundle, Output } from '../notebook/types.js';

/** A message on a kernel's IOPub channel, with its buffers as base64. */
export interface KernelOutput {
  type: string;
  content: Record<string, unknown>;
  buffers?: string[];
}

/** The outputs of a cell, or of an Output widget. */
interface Area {
  outputs: Output[];
  clearsAtNext: boolean;
}

interface Widget {
  state: Record<string, unknown>;
  buffers: Map<string, unknown>;
  area?: Area;
}

function outputOf({ type, content }: KernelOutput): Output | undefined {
  const { name, text, data, metadata, execution_count, ename, evalue, traceback } = content;
  const fields = {
    stream: { name, text },
    display_data: { data, metadata },
    execute_result: { data, metadata, execution_count },
    error: { ename, evalue, traceback }
  }[type];
  return fields && ({ output_type: type, ...fields } as Output);
}

export class Transcript {
  private readonly displays = new Map<unknown, { data: MimeBundle; metadata: Metadata }[]>();
  private readonly widgets = new Map<string, Widget>();
  /** The Output widgets that have taken over the running cell's outputs, the innermost last. */
  private captors: string[] = [];
  private area: Area = { outputs: [], clearsAtNext: false };
  private cell?: CodeCell;

  /** `tell` sends an Output widget's outputs to the kernel, where later cells may read them. */
  constructor(private readonly tell: (commId: string, outputs: Output[]) => void) {}

  /** The messages that follow are this cell's. */
  begin(cell: CodeCell): void {
    this.cell = cell;
    this.area = { outputs: (cell.outputs = []), clearsAtNext: false };
    this.captors = [];
  }

  add(message: KernelOutput): void {
    const { type, content } = message;
    const id = isRecord(content.transient) ? content.transient.display_id : undefined;
    for (const shown of this.displays.get(id) ?? []) {
      Object.assign(shown, { data: content.data, metadata: content.metadata });
    }
    if (typeof content.execution_count === 'number') {
      this.cell!.execution_count = content.execution_count;
    }
    if (type.startsWith('comm_')) {
      return this.follow(message);
    }
    const output = outputOf(message);
    if (!output && type !== 'clear_output') {
      return;
    }
    const captor = this.captors.at(-1);
    const widget = this.widgets.get(captor!);
    const area = widget?.area ?? this.area;
    if (!output && content.wait) {
      area.clearsAtNext = true;
      return;
    }
    if (!output || area.clearsAtNext) {
      area.outputs.length = 0;
      area.clearsAtNext &&= !output;
    }
    const last = area.outputs.at(-1);
    if (
      widget &&
      output?.output_type === 'stream' &&
      last?.output_type === 'stream' &&
      last.name === output.name
    ) {
      last.text = `${last.text}${output.text}`;
    } else if (output) {
      area.outputs.push(output);
    }
    if (widget) {
      widget.state.outputs = area.outputs;
      this.tell(captor!, area.outputs);
    } else if (id && output && 'data' in output) {
      this.displays.set(id, [...(this.displays.get(id) ?? []), output]);
    }
  }

  /** What the notebook's metadata gains: the state of its widgets, if it has any. */
  metadata(): Metadata {
    const models = [...this.widgets].filter(([, { state }]) => '_model_name' in state);
    const entries = models.map(([id, { state, buffers }]) => [
      id,
      {
        model_name: state._model_name,
        model_module: state._model_module,
        model_module_version: state._model_module_version,
        state,
        ...(buffers.size > 0 && { buffers: [...buffers.values()] })
      }
    ]);
    const stored = { state: Object.fromEntries(entries), version_major: 2, version_minor: 0 };
    return this.widgets.size
      ? { widgets: { 'application/vnd.jupyter.widget-state+json': stored } }
      : {};
  }

  private follow({ type, content, buffers = [] }: KernelOutput): void {
    const { state, buffer_paths: paths } = isRecord(content.data) ? content.data : ({} as Metadata);
    if (!isRecord(state)) {
      return;
    }
    const id = String(content.comm_id);
    const widget: Widget = this.widgets.get(id) ?? { state: {}, buffers: new Map() };
    this.widgets.set(id, widget);
    Object.assign(widget.state, state);
    (Array.isArray(paths) ? paths : []).forEach((path, i) =>
      widget.buffers.set(JSON.stringify(path), { data: buffers[i], encoding: 'base64', path })
    );
    if (type === 'comm_open' && state._model_module === '@jupyter-widgets/output') {
      widget.area = { outputs: (state.outputs as Output[]) ?? [], clearsAtNext: false };
    } else if (widget.area && 'msg_id' in state) {
      this.captors = [...this.captors.filter(each => each !== id), ...(state.msg_id ? [id] : [])];
    }
  }
}
