/** Runs in an exported page: Plotly never wraps a title, so on a phone its end would be cut off. */

interface Title {
  text: string;
  subtitle?: { text: string };
  font: { size: number };
}

interface Plot extends HTMLElement {
  _fullLayout?: { title: Title; margin: { t: number }; width: number; height: number };
}

/** The share of the chart's width that a title may take. Plotly's own template starts it at 5%. */
const ROOM = 0.9;
const LINE_HEIGHT = 1.3;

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
  return share < 1 ? lines.join('<br>') : text;
}

/** Wraps the title and the subtitle to the chart's width, now and whenever that changes. */
export async function fitTitle(
  plot: Plot,
  relayout: (changes: object) => Promise<unknown>
): Promise<void> {
  const { title, margin, height } = plot._fullLayout!;
  const parts = [
    { key: 'title.text', text: title.text, node: plot.querySelector('.gtitle') },
    {
      key: 'title.subtitle.text',
      text: title.subtitle?.text,
      node: plot.querySelector('.gtitle-subtitle')
    }
  ].flatMap(({ key, text, node }) =>
    text && node ? { key, text, width: node.getBoundingClientRect().width } : []
  );
  const top = margin.t;
  let shown = parts.map(({ text }) => text).join();

  async function fit(): Promise<void> {
    // A chart with a width of its own scrolls, but its title should be read without that.
    const room = ROOM * plot.parentElement!.clientWidth;
    // Letters differ in width, so a line may be wider than its share of them.
    const texts = parts.map(({ text, width }) =>
      wrapped(text, width > room ? (0.93 * room) / width : 1)
    );
    if (room && plot._fullLayout && texts.join() !== shown) {
      shown = texts.join();
      const added = texts.reduce(
        (sum, text, at) => sum + linesOf(text).length - linesOf(parts[at].text).length,
        0
      );
      const extra = added * LINE_HEIGHT * title.font.size;
      await relayout({
        ...Object.fromEntries(parts.map(({ key }, at) => [key, texts[at]])),
        'margin.t': top + extra,
        'title.yref': 'container',
        'title.yanchor': 'top',
        'title.y': 1 - Math.max(top / 2 - title.font.size / 2, title.font.size) / height
      });
    }
  }

  await fit();
  new ResizeObserver(() => setTimeout(fit)).observe(plot.parentElement!);
}
