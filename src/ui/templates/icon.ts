import { LabIcon } from '@jupyterlab/ui-components';

/** A page with a slot in it. */
export const templateIcon = new LabIcon({
  name: 'slotbook:template',
  svgstr: `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" width="16">
<path class="jp-icon3 jp-icon-selectable" fill="#616161" fill-rule="evenodd" d="M5 2h14a2 2 0 0 1 2
2v16a2 2 0 0 1-2 2H5a2 2 0 0 1-2-2V4a2 2 0 0 1 2-2zm0 2v16h14V4zm2 2h10v2H7zm0 5h2v2H7zm5-1h4a1 1 0
0 1 1 1v2a1 1 0 0 1-1 1h-4a1 1 0 0 1-1-1v-2a1 1 0 0 1 1-1zm-5 6h7v2H7z"/></svg>`
});
