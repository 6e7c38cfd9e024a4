import {
  ILayoutRestorer,
  type JupyterFrontEnd,
  type JupyterFrontEndPlugin
} from '@jupyterlab/application';
import { WidgetTracker } from '@jupyterlab/apputils';
import { ITranslator, nullTranslator } from '@jupyterlab/translation';
import { spreadsheetIcon } from '@jupyterlab/ui-components';
import {
  UnloadedModelFactory,
  type ViewerDocument,
  ViewerFactory
} from '../../lab/viewer/factories.js';
import { addFileTypes } from './file-types.js';

const FACTORY = 'Histogram';

export const viewerPlugin: JupyterFrontEndPlugin<void> = {
  id: 'slotbook:viewer',
  description: 'Opens data files as histograms, with no kernel.',
  autoStart: true,
  optional: [ILayoutRestorer, ITranslator],
  activate: (
    { docRegistry, serviceManager }: JupyterFrontEnd,
    restorer: ILayoutRestorer | null,
    translator: ITranslator | null
  ) => {
    const trans = (translator ?? nullTranslator).load('slotbook');
    const factory = new ViewerFactory(
      {
        name: FACTORY,
        label: trans.__('Histogram'),
        ...addFileTypes(docRegistry, trans),
        translator: translator ?? undefined
      },
      async context => {
        const { createViewer } = await import('../../lab/viewer/viewer.js');
        return createViewer(context, serviceManager.contents, trans);
      }
    );
    docRegistry.addModelFactory(new UnloadedModelFactory());
    docRegistry.addWidgetFactory(factory);

    const tracker = new WidgetTracker<ViewerDocument>({ namespace: 'slotbook-viewer' });
    factory.widgetCreated.connect((_, widget) => {
      widget.title.icon = spreadsheetIcon;
      widget.context.pathChanged.connect(() => void tracker.save(widget), widget);
      void tracker.add(widget);
    });
    void restorer?.restore(tracker, {
      command: 'docmanager:open',
      args: ({ context }) => ({ path: context.path, factory: FACTORY }),
      name: ({ context }) => context.path
    });
  }
};
