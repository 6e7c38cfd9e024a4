/** Prints a report's page to PDF. */
import { SlotbookError } from '../../core/errors.js';
import { paperWidthOf } from '../../core/report/paper.js';
import type { PrintOptions } from '../../core/run/host.js';
import { SETTLE_SCRIPT } from '../../generated/report-page.js';
import { findBrowser } from './browser.js';
import { BrowserSession } from './session.js';

const PATIENCE_MINUTES = 5;

/** From this version on, the page's own style sheet numbers the pages. */
const HAS_MARGIN_BOXES = 131;
const FOOTER =
  '<div style="width:100%;text-align:center;font:8pt sans-serif;color:#5a6472">' +
  '<span class="pageNumber"></span> / <span class="totalPages"></span></div>';

/** The browser takes at most 100 MB in one message, and JSON may write a character as six. */
const PIECE = 8_000_000;

type Send = <Result>(method: string, params: object) => Promise<Result>;

/** Not from a file, which a confined browser could not read, and from which a page could read others. */
async function load(html: string, send: Send): Promise<void> {
  const run = (expression: string) => send('Runtime.evaluate', { expression });
  await run('var slotbookPieces = []');
  for (let start = 0; start < html.length; start += PIECE) {
    await run(`void slotbookPieces.push(${JSON.stringify(html.slice(start, start + PIECE))})`);
  }
  await run('document.open().write(slotbookPieces.splice(0).join("")); document.close()');
}

async function readStream(handle: string, send: Send): Promise<Buffer> {
  const pieces: Buffer[] = [];
  for (let eof = false; !eof;) {
    const read = await send<{ data: string; base64Encoded?: boolean; eof: boolean }>('IO.read', {
      handle,
      size: PIECE
    });
    pieces.push(Buffer.from(read.data, read.base64Encoded ? 'base64' : 'utf8'));
    eof = read.eof;
  }
  return Buffer.concat(pieces);
}

/** In inches, for a report that names none: Letter where the locale is that of the United States or Canada, and else A4. */
function paperSize({ LC_ALL, LC_PAPER, LANG } = process.env) {
  return /_(?:US|CA)\b/.test(LC_ALL || LC_PAPER || LANG || '')
    ? { paperWidth: 8.5, paperHeight: 11 }
    : { paperWidth: 8.27, paperHeight: 11.69 };
}

async function print(browser: BrowserSession, html: string, { warn }: PrintOptions) {
  const { product } = await browser.send<{ product: string }>('Browser.getVersion');
  const { targetId } = await browser.send<{ targetId: string }>('Target.createTarget', {
    url: 'about:blank'
  });
  const { sessionId } = await browser.send<{ sessionId: string }>('Target.attachToTarget', {
    targetId,
    flatten: true
  });
  const send: Send = (method, params) => browser.send(method, params, sessionId);

  // Charts are then drawn at the width of the paper, and need no scaling.
  await send('Emulation.setDeviceMetricsOverride', {
    width: paperWidthOf(html),
    height: 1000,
    deviceScaleFactor: 2,
    mobile: false
  });
  await send('Emulation.setScrollbarsHidden', { hidden: true });
  await send('Emulation.setEmulatedMedia', { media: 'print' });
  await load(html, send);
  const { result } = await send<{ result: { value?: string[] } }>('Runtime.evaluate', {
    expression: SETTLE_SCRIPT,
    awaitPromise: true,
    returnByValue: true
  });
  result.value?.forEach(failure => warn?.(failure));
  const { stream } = await send<{ stream: string }>('Page.printToPDF', {
    ...paperSize(),
    preferCSSPageSize: true,
    transferMode: 'ReturnAsStream',
    printBackground: true,
    generateTaggedPDF: true,
    generateDocumentOutline: true,
    displayHeaderFooter: Number(/\d+/.exec(product)?.[0]) < HAS_MARGIN_BOXES,
    headerTemplate: '<span></span>',
    footerTemplate: FOOTER
  });
  return readStream(stream, send);
}

/** The PDF of an exported page, with page numbers. The browser has ended when this returns or throws. */
export async function printPdf(html: string, options: PrintOptions = {}): Promise<Uint8Array> {
  const { signal } = options;
  signal?.throwIfAborted();
  if (/^<meta http-equiv="Content-Security-Policy" content="[^"]*https:/m.test(html)) {
    options.warn?.('The PDF lacks what needs the network, since it is printed with none.');
  }
  const browser = new BrowserSession(findBrowser());
  let stop: (reason: unknown) => void;
  const stopped = new Promise<never>((_, reject) => (stop = reject));
  const onAbort = (): void => stop(signal?.reason);
  const timer = setTimeout(
    () =>
      stop(
        new SlotbookError(`The browser did not print the report in ${PATIENCE_MINUTES} minutes.`)
      ),
    PATIENCE_MINUTES * 60_000
  );
  signal?.addEventListener('abort', onAbort);
  try {
    return await Promise.race([print(browser, html, options), stopped]);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', onAbort);
    await browser.close();
  }
}
