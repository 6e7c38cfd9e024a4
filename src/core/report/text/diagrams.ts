/** Mermaid needs a browser to lay a diagram out, so the page draws it. */
import { DIAGRAM_SCRIPT } from '../../../generated/report-page.js';
import type { Draft } from '../draft.js';
import { escapeHtml } from '../markup.js';

const OPENING = '<div class="slotbook-diagram">';

/** The diagram's source, which is what shows with scripts off. */
export function diagramElement(source: string): string {
  return `${OPENING}<pre tabindex="0">${escapeHtml(source)}</pre></div>\n`;
}

/** Gives the page the library, if the HTML has a diagram. */
export async function embedDiagrams(html: string, draft: Draft): Promise<string> {
  if (html.includes(OPENING)) {
    draft.libraries.set('mermaid', (await import('../../../generated/report-mermaid.js')).LIBRARY);
    draft.scripts.add(DIAGRAM_SCRIPT);
  }
  return html;
}
