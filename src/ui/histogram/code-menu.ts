import { edgesCode, librariesFor, selectionCode } from '../../core/histogram/codegen/code.js';
import type { Host } from './view-context.js';
import { Menu } from './menu.js';

const NAMES = { pandas: 'pandas', polars: 'Polars' };

export function codeMenu(host: Host, insertCode: (code: string) => void): HTMLElement {
  const { trans } = host;
  const menu: Menu = new Menu(trans.__('Insert code'), () => {
    const origin = host.subject.origin!;
    return librariesFor(origin).flatMap(library => [
      menu.item(trans.__('Selection as %1', NAMES[library]), () =>
        insertCode(selectionCode(host.scene!.panels, origin, library))
      ),
      menu.item(trans.__('Edges as %1', NAMES[library]), () =>
        insertCode(edgesCode(host.scene!.panels, origin, library))
      )
    ]);
  });
  return menu.node;
}
