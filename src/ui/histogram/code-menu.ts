import { edgesCode, librariesFor, selectionCode } from '../../core/histogram/codegen/code.js';
import { viewCode } from '../../core/histogram/codegen/view.js';
import { Menu } from './menu.js';
import type { ViewContext } from './view-context.js';

const NAMES = { pandas: 'pandas', polars: 'Polars' };

export function codeMenu(context: ViewContext, insertCode: (code: string) => void): HTMLElement {
  const { trans } = context;
  const menu: Menu = new Menu(trans.__('Insert code'), () => {
    const origin = context.subject.origin!;
    const { columns, weights } = context.subject;
    const weight = weights === undefined ? undefined : columns[weights];
    const items = librariesFor(origin).flatMap(library => [
      menu.item(trans.__('Selection as %1', NAMES[library]), () =>
        insertCode(selectionCode(context.scene!.panels, origin, library))
      ),
      menu.item(trans.__('Edges as %1', NAMES[library]), () =>
        insertCode(edgesCode(context.scene!.panels, origin, library, weight))
      )
    ]);
    const view = () => insertCode(viewCode(context.subject, context.scene!));
    return [...items, menu.item(trans.__('This view'), view)];
  });
  return menu.node;
}
