/** A stored histogram as a picture, for files and exported pages. Payloads may be anything. */
import { escapeMarkup } from '../chart/drawing.js';
import { ENGLISH } from '../chart/translator.js';
import { categoryEdges, type Query, StoredSource, readOutput } from '../counts/index.js';
import { arrange } from './arrangement.js';
import { recipeOf, sceneSvg } from './scene.js';
import { selectionOf } from './selection.js';
import { restoreView, type SavedView, saveView, type ViewState } from './state.js';

/** Marks the elements that a page's script turns into views, and holds their data as JSON. */
export const PAGE_ATTRIBUTE = 'data-slotbook-histogram';
const WIDTH = 760;

function open(payload: unknown, view: unknown) {
  const source = new StoredSource(readOutput(payload), 'exported');
  const { state } = restoreView(view, source.subject);
  const arrangement = arrange(source, state, ENGLISH);
  return { source, state, arrangement, recipe: recipeOf(source, arrangement, ENGLISH) };
}

async function draw({ source, recipe }: ReturnType<typeof open>, paper: boolean): Promise<string> {
  const answers = await source.count(recipe.queries);
  const scene = recipe.assemble(query => answers[recipe.queries.indexOf(query)]!);
  return sceneSvg(scene, { title: source.subject.title, width: WIDTH, paper });
}

/** The text of an SVG file. A view that cannot be read gives way to the first one. */
export async function histogramSvg(payload: unknown, view?: unknown): Promise<string> {
  return draw(open(payload, view), true);
}

/** A picture in the page's own colours, which the page's script makes interactive. */
export async function histogramHtml(payload: unknown, view?: unknown): Promise<string> {
  const opened = open(payload, view);
  // Only what could end the attribute, or be taken for markup, is escaped: JSON is full of `"`.
  const data = JSON.stringify({ output: payload, view: saveView(opened.state) }).replace(
    /[&<>']/g,
    escapeMarkup
  );
  const svg = await draw(opened, false);
  return `<div class="slotbook-histogram-page" ${PAGE_ATTRIBUTE}='${data}'>${svg}</div>`;
}

/**
 * What to keep when only the bins shown are exported, and the view to go with it. That view has
 * no range or edges of its own, since those could tell more than the bins do. The stored format
 * holds a category axis only whole, so that one keeps its zoom.
 */
export function shownOnly(payload: unknown, view?: unknown): { queries: Query[]; view: SavedView } {
  const { state, arrangement } = open(payload, view);
  const axes = arrangement.panels.flatMap(panel => panel.axes);
  const kept: ViewState = {
    ...state,
    axes: Object.fromEntries(
      axes.map(axis => [
        axis.index,
        {
          log: axis.log,
          zoom: axis.column.kind === 'category' ? state.axes[axis.index]?.zoom : undefined,
          selection: axis.selection && selectionOf(axis, axis.selection)
        }
      ])
    )
  };
  const queries = arrangement.panels.map(({ query, axes }) => ({
    ...query,
    axes: axes.map(({ index, column, edges }) => ({
      column: index,
      edges: column.kind === 'category' ? categoryEdges(column) : edges
    }))
  }));
  return { queries, view: saveView(kept) };
}
