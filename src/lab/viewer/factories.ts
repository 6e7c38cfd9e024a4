import {
  ABCWidgetFactory,
  DocumentModel,
  type DocumentRegistry,
  DocumentWidget,
  TextModelFactory
} from '@jupyterlab/docregistry';
import type { Contents } from '@jupyterlab/services';
import { Panel, type Widget } from '@lumino/widgets';

const MODEL_NAME = 'slotbook-table';

class UnloadedModel extends DocumentModel {
  /** What a save would write, and this model holds none of the file. */
  override toString(): string {
    throw new Error('The histogram viewer cannot save. Copy the file in the file browser.');
  }
}

/** With no file format, JupyterLab leaves the file to the viewer, which reads it in parts. */
export class UnloadedModelFactory extends TextModelFactory {
  override get name(): string {
    return MODEL_NAME;
  }

  override get fileFormat(): Contents.FileFormat {
    return null;
  }

  override createNew(): DocumentRegistry.ICodeModel {
    const model = new UnloadedModel();
    model.readOnly = true;
    return model;
  }
}

export type ViewerDocument = DocumentWidget<Panel>;

export class ViewerFactory extends ABCWidgetFactory<ViewerDocument> {
  constructor(
    options: DocumentRegistry.IWidgetFactoryOptions<ViewerDocument>,
    private readonly load: (context: DocumentRegistry.Context) => Promise<Widget>
  ) {
    super({ ...options, modelName: MODEL_NAME, readOnly: true });
  }

  protected createNewWidget(context: DocumentRegistry.Context): ViewerDocument {
    // Otherwise opening a file, however large, copies it to a checkpoint.
    Object.defineProperty(context, 'canSave', { value: false, configurable: true });
    const content = new Panel();
    const reveal = context.ready
      .then(() => this.load(context))
      .then(viewer => (content.isDisposed ? viewer.dispose() : content.addWidget(viewer)));
    const widget = new DocumentWidget({ content, context, reveal, translator: this.translator });
    widget.toolbar.hide();
    return widget;
  }
}
