/** A stored histogram as a picture, for files and exported pages. Payloads may be anything. */
import { escapeMarkup } from '../chart/drawing.js';
import { ENGLISH } from '../chart/translator.js';
import { StoredSource, readOutput } from '../counts/index.js';
import { arrange, type Arrangement } from './arrangement.js';
import { type Recipe, recipeOf, type Scene, sceneSvg } from './scene.js';
import { restoreView, saveView, type ViewState } from './state.js';

/** Marks the elements that a page's script turns into views, and holds their data as JSON. */
export const PAGE_ATTRIBUTE = 'data-slotbook-histogram';
const WIDTH = 760;

/** An output in a view, ready to be counted. */
interface Opened {
  source: StoredSource;
  state: ViewState;
  /** Why the view gave way to the first one. */
  problem?: string;
  arrangement: Arrangement;
  recipe: Recipe;
}

export function openOutput(payload: unknown, view: unknown): Opened {
  const source = new StoredSource(readOutput(payload), 'exported');
  const { state, problem } = restoreView(view, source.subject);
  const arrangement = arrange(source, state, ENGLISH);
  return { source, state, problem, arrangement, recipe: recipeOf(source, arrangement, ENGLISH) };
}

export async function sceneOf({ source, recipe }: Opened): Promise<Scene> {
  const answers = await source.count(recipe.queries);
  return recipe.assemble(query => answers[recipe.queries.indexOf(query)]!);
}

/** The text of an SVG file. A view that cannot be read gives way to the first one. */
export async function histogramSvg(
  payload: unknown,
  view?: unknown,
  { width = WIDTH, caption = true }: { width?: number; caption?: boolean } = {}
): Promise<string> {
  const opened = openOutput(payload, view);
  const options = { title: opened.source.subject.title, width, paper: true };
  return sceneSvg(await sceneOf(opened), { ...options, caption: caption ? undefined : 'none' });
}

/** In what the stored counts give another chart than the view asks for, as sentences. */
export async function departuresOf(payload: unknown, view?: unknown): Promise<string[]> {
  const opened = openOutput(payload, view);
  return [...(opened.problem ? [opened.problem] : []), ...(await sceneOf(opened)).departures];
}

/** A picture in the page's own colours, which the page's script makes interactive. */
export async function histogramHtml(payload: unknown, view?: unknown): Promise<string> {
  const opened = openOutput(payload, view);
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
