/** What of a notebook's HTML may enter the page. The page's policy is the second line of defence. */
import sanitizeHtml from 'sanitize-html';
import { SlotbookError } from '../../errors.js';
import { tameDownload } from './downloads.js';
import { FORMULA_TAG } from './formulas.js';
import { fetchesResource } from './style-sheet.js';

const words = (text: string): string[] => text.trim().split(/\s+/);

/** The sanitizer searches these in order at every tag and text, so a table's cells come first. */
const HTML_TAGS = words(`
  td th tr
  a abbr address article aside audio b bdi bdo big blockquote br caption center cite code col
  colgroup data dd del details dfn div dl dt em figcaption figure font footer h1 h2 h3 h4 h5 h6
  header hr i img input ins kbd label li mark meter ol p pre progress q rp rt ruby s samp section
  small source span strike strong sub summary sup table tbody tfoot thead time tt u ul var video
  wbr`);

/** No foreignObject, animation or image: these can hold HTML, change a link or fetch. */
const SVG_TAGS = words(`
  svg circle clippath defs ellipse g line lineargradient marker mask path pattern polygon polyline
  radialgradient rect stop symbol text tspan use`);

const MATHML_TAGS = words(`
  math mfrac mi mn mo mover mroot mrow mspace msqrt mstyle msub msubsup msup mtable mtd mtext mtr
  munder munderover`);

const ATTRIBUTES = words(`
  align alt aria-hidden aria-label bgcolor border cellpadding cellspacing checked class color colspan
  controls datetime dir disabled display face for height hidden id lang loop max min muted open
  reversed rowspan scope size span start style title type valign value width
  clip-path clip-rule cx cy d dominant-baseline dx dy fill fill-opacity fill-rule font-family font-size
  font-style font-weight gradienttransform gradientunits marker-end marker-start markerheight
  markerwidth mask offset opacity orient patternunits points preserveaspectratio r refx refy rx ry
  stop-color stop-opacity stroke stroke-dasharray stroke-linecap stroke-linejoin stroke-opacity
  stroke-width text-anchor transform viewbox x x1 x2 y y1 y2`);

const PAINTS = words('clip-path fill marker-end marker-start mask stroke');

function tame(tagName: string, attribs: sanitizeHtml.Attributes): sanitizeHtml.Tag {
  if (attribs.style && fetchesResource(attribs.style)) {
    // A semicolon also stands inside a data address, before "base64".
    const declarations = attribs.style.split(/;(?!base64)/);
    attribs.style = declarations.filter(text => !fetchesResource(text)).join(';');
  }
  for (const name of PAINTS) {
    if (attribs[name] && fetchesResource(attribs[name])) {
      delete attribs[name];
    }
  }
  if (tagName === 'a') {
    tameDownload(attribs);
  } else if (tagName === 'use') {
    const target = attribs.href ?? attribs['xlink:href'] ?? '';
    attribs.href = target.startsWith('#') ? target : '#';
  } else if (tagName === 'input' && attribs.type !== 'checkbox' && attribs.type !== 'radio') {
    if (attribs.type?.toLowerCase() === 'password') {
      delete attribs.value;
    }
    // Boxes drive the folding tables of xarray and scikit-learn. A report asks for no typing.
    Object.assign(attribs, { type: 'text', disabled: '' });
  } else if (tagName === 'pre') {
    attribs.tabindex = '0';
  }
  return { tagName, attribs };
}

const OPTIONS: sanitizeHtml.IOptions = {
  allowedTags: [...HTML_TAGS, ...SVG_TAGS, ...MATHML_TAGS, FORMULA_TAG, 'iframe'],
  allowedAttributes: {
    '*': ATTRIBUTES,
    a: ['href', 'name', 'download'],
    use: ['href'],
    pre: ['tabindex'],
    // `embedMedia` replaces each of these addresses, and every frame as a whole.
    ...Object.fromEntries(words('img audio video source iframe').map(tag => [tag, ['src']]))
  },
  allowedSchemes: ['http', 'https', 'ftp', 'mailto', 'tel', 'data'],
  allowedSchemesByTag: Object.fromEntries(
    words('img audio video source').map(tag => [tag, ['http', 'https', 'data', 'attachment']])
  ),
  nonTextTags: words('script style textarea option xmp title template metadata desc annotation'),
  selfClosing: words('br col hr img input source wbr'),
  parseStyleAttributes: false,
  transformTags: { '*': tame }
};

const STYLE_SHEET = /<!--[^]*?(?:-->|$)|<(script|style)\b[^<>]*>([^]*?)(?:<\/\1\s*>|$)/gi;

/** The style sheets of HTML, and what is left without them, its scripts and its comments. */
export function styleSheetsOf(html: string): { css: string; rest: string } {
  const sheets = [...html.matchAll(STYLE_SHEET)].filter(([, tag]) => /style/i.test(tag ?? ''));
  return { css: sheets.map(match => match[2]).join('\n'), rest: html.replace(STYLE_SHEET, '') };
}

/** The parser's time for each tag grows with its depth. */
const DEEPEST = 5000;

/** Well-formed, harmless HTML, and apart from it the style sheets that it came with. */
export function sanitize(html: string): { html: string; css: string } {
  let depth = 0;
  const clean = sanitizeHtml(html, {
    ...OPTIONS,
    onOpenTag() {
      if (++depth > DEEPEST) {
        throw new SlotbookError(`HTML that nests more than ${DEEPEST} tags deep is not shown.`);
      }
    },
    onCloseTag: () => depth--
  });
  return { html: clean, css: styleSheetsOf(html).css };
}
