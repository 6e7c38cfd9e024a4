/** Runs in an exported page: Plotly never wraps a title, so on a phone its end would be cut off. */

interface Plot extends HTMLElement {
  /** The layout with its defaults, until the chart is purged. */
  _fullLayout?: {
    title: { text: string; subtitle?: { text: string }; y: unknown; yref: string; yanchor: string };
    margin: { t: number };
    height: number;
  };
}

/** The share of the chart's width that a title may take. Plotly's own template starts it at 5%. */
const ROOM = 0.9;
/** In pixels, above and below a wrapped title. */
const GAP = 12;

const lengthOf = (text: string): number => text.replace(/<[^<>]*>/g, '').length;
const linesOf = (text: string): string[] => text.split(/<br\s*\/?>/i);

/** The text with line breaks, so that no line is more than `share` of its longest. */
function wrapped(text: string, share: number): string {
  const most = share * Math.max(...linesOf(text).map(lengthOf));
  const lines = linesOf(text).flatMap(line =>
    // A space within a tag or a number stays.
    line.split(/ (?![^<]*>)(?!(?<=\d )\d)/).reduce<string[]>((done, word) => {
      const longer = `${done.at(-1)} ${word}`;
      return done.length && lengthOf(longer) <= most
        ? [...done.slice(0, -1), longer]
        : [...done, word];
    }, [])
  );
  return lines.join('<br>');
}

/** Wraps the title and the subtitle to the chart's width, now and whenever that changes. */
export async function fitTitle(
  plot: Plot,
  relayout: (changes: object) => Promise<unknown>
): Promise<void> {
  const { title, margin, height } = plot._fullLayout!;
  const boxOf = (selector: string) => plot.querySelector(selector)?.getBoundingClientRect();
  const parts = [
    { key: 'title.text', text: title.text, selector: '.gtitle' },
    { key: 'title.subtitle.text', text: title.subtitle?.text, selector: '.gtitle-subtitle' }
  ].flatMap(({ key, text, selector }) => {
    const box = boxOf(selector);
    return text && box ? { key, text, selector, width: box.width, line: box.height } : [];
  });
  const own = { 'title.y': title.y, 'title.yref': title.yref, 'title.yanchor': title.yanchor };
  const top = margin.t;
  const unwrapped = parts.map(({ text }) => text).join();
  let shown = unwrapped;

  async function fit(): Promise<void> {
    // A chart with a width of its own scrolls, but its title should be read without that.
    const room = ROOM * (plot.parentElement?.clientWidth ?? 0);
    // Letters differ in width, so a line may be wider than its share of them.
    const texts = parts.map(({ text, width }) =>
      width > room ? wrapped(text, (0.93 * room) / width) : text
    );
    if (!room || !plot._fullLayout || texts.join() === shown) {
      return;
    }
    shown = texts.join();
    const changes = Object.fromEntries(parts.map(({ key }, at) => [key, texts[at]]));
    if (shown === unwrapped) {
      await relayout({ ...changes, ...own, 'margin.t': top });
      return;
    }
    const y = 1 - (GAP + parts[0].line) / height;
    await relayout({ ...changes, 'title.y': y, 'title.yref': 'container', 'title.yanchor': 'top' });
    const end = boxOf(parts.at(-1)!.selector)!.bottom - plot.getBoundingClientRect().top;
    await relayout({ 'margin.t': Math.max(top, end + GAP) });
  }

  await fit();
  new ResizeObserver(() => setTimeout(fit)).observe(plot.parentElement!);
}
