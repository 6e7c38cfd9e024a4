/** A stored histogram as a picture, for files and exported pages. Payloads may be anything. */
import { escapeMarkup } from '../chart/drawing.js';
import { ENGLISH } from '../chart/translator.js';
import { categoryEdges, type Query, StoredSource, readOutput } from '../counts/index.js';
import { arrange } from './arrangement.js';
import { recipeOf, type Scene, sceneSvg } from './scene.js';
import { selectionOf } from './selection.js';
import { restoreView, type SavedView, saveView, type ViewState } from './state.js';

/** Marks the elements that a page's script turns into views, and holds their data as JSON. */
export const PAGE_ATTRIBUTE = 'data-slotbook-histogram';
const WIDTH = 760;

function open(payload: unknown, view: unknown) {
  const source = new StoredSource(readOutput(payload), 'exported');
  const { state, problem } = restoreView(view, source.subject);
  const arrangement = arrange(source, state, ENGLISH);
  return { source, state, problem, arrangement, recipe: recipeOf(source, arrangement, ENGLISH) };
}

async function sceneOf({ source, recipe }: ReturnType<typeof open>): Promise<Scene> {
  const answers = await source.count(recipe.queries);
  return recipe.assemble(query => answers[recipe.queries.indexOf(query)]!);
}

/** The text of an SVG file. A view that cannot be read gives way to the first one. */
export async function histogramSvg(
  payload: unknown,
  view?: unknown,
  { width = WIDTH, caption = true }: { width?: number; caption?: boolean } = {}
): Promise<string> {
  const opened = open(payload, view);
  const options = { title: opened.source.subject.title, width, paper: true };
  return sceneSvg(await sceneOf(opened), { ...options, caption: caption ? undefined : 'none' });
}

/** In what the stored counts give another chart than the view asks for, as sentences. */
export async function departuresOf(payload: unknown, view?: unknown): Promise<string[]> {
  const opened = open(payload, view);
  return [...(opened.problem ? [opened.problem] : []), ...(await sceneOf(opened)).departures];
}

/** A picture in the page's own colours, which the page's script makes interactive. */
export async function histogramHtml(payload: unknown, view?: unknown): Promise<string> {
  const opened = open(payload, view);
  // Only what could end the attribute, or be taken for markup, is escaped: JSON is full of `"`.
  const data = JSON.stringify({ output: payload, view: saveView(opened.state) }).replace(
    /[&<>']/g,
    escapeMarkup
  );
  const { title } = opened.source.subject;
  const svg = sceneSvg(await sceneOf(opened), {
    title,
    width: WIDTH,
    paper: false,
    caption: 'undrawn'
  });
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
    // Only facets show the value of each group.
    lines: state.lines
      ?.filter(line => axes.some(({ index }) => index === line.column))
      .map(line =>
        state.layout === 'facet' && line.split === state.split
          ? line
          : { ...line, groups: undefined }
      ),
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
  const queries = arrangement.panels.map(({ query, axes, drawsTails }) => ({
    ...query,
    tails: drawsTails,
    axes: axes.map(({ index, column, edges }) => ({
      column: index,
      edges: column.kind === 'category' ? categoryEdges(column) : edges
    }))
  }));
  return { queries, view: saveView(kept) };
}
