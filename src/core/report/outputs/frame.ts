/** Trusted outputs with scripts run in frames that can reach neither the page nor its origin. */
import { FRAME_GUEST, FRAME_SCRIPT } from '../../../generated/report-page.js';
import type { Draft } from '../draft.js';
import { escapeHtml, jsonElement, placeholder, unescapeHtml } from '../markup.js';

/** An address that is loaded, as opposed to that of a link, a namespace or a comment. */
const REMOTE =
  /(?:\b(?:src|import|from|fetch|url)\b[\s=(:"'\\]{1,8}|<link\b[^<>]*href=["']?)(?:https?:)?\/\/|["']https?:\/\/[^\s"']{1,500}\.(?:m?js|css|json)["'?]/i;

/** A page or a script beside the notebook, as `IFrame("map.html")` gives. */
const LOCAL = /<(?:iframe|script|embed)\b[^<>]*\ssrc=["'](?![a-z]+:|\/\/)([^"'\s<>]+)/i;

export function renderFrame(html: string, draft: Draft): string {
  const library = draft.frameLibraries.find(({ users }) => users.test(html));
  if (library?.isRemote || REMOTE.test(unescapeHtml(html))) {
    draft.needNetwork('An interactive output');
  }
  const file = LOCAL.exec(html)?.[1];
  const note = file
    ? draft.missing(`An output refers to the file ${file}, which is not included.`)
    : '';
  draft.hasFrames = true;
  draft.scripts.add(FRAME_SCRIPT);
  if (library) {
    draft.data.add(
      `<div data-slotbook-library="${library.name}" hidden>${jsonElement(library.html)}</div>`
    );
  }
  // The page's script puts the library, which is stored once, into each frame that needs it.
  const attribute = library
    ? `data-slotbook-needs="${library.name}" data-slotbook-srcdoc`
    : 'srcdoc';
  const source = `<!doctype html>${FRAME_GUEST}${library ? '<!--library-->' : ''}${html}`;
  return (
    `${note}<iframe class="slotbook-frame" sandbox="allow-scripts allow-downloads"` +
    ` title="Interactive output" ${attribute}="${escapeHtml(source)}"></iframe>` +
    `<noscript>${placeholder('This output is shown when scripts are on.')}</noscript>`
  );
}
