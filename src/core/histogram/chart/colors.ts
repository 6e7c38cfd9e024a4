/** Colours that read on light and dark backgrounds alike, so that no drawing depends on a theme. */

export const SERIES_COLORS =
  '#4a7fd4 #e8a317 #e4604e #45b5a1 #9a6bd8 #5aa546 #ee85b5 #9c6b4e #8fbbf0'.split(' ');
export const OTHER_COLOR = '#a3a7ae';
export const MISSING_COLOR = '#666a72';

/** A colour of the series that gives way to the page's `--slotbook-series-N`. */
export function branded(color: string): string {
  const place = SERIES_COLORS.indexOf(color) + 1;
  return place ? `var(--slotbook-series-${place},${color})` : color;
}

/**
 * Even steps of viridis (Stéfan van der Walt and Nathaniel Smith, CC0), without its darkest, which
 * would pass for an empty cell on a dark background. d3's colour scales would add a third to the
 * script of every exported page.
 */
const VIRIDIS = [
  [72, 36, 117],
  [65, 68, 135],
  [53, 95, 141],
  [42, 120, 142],
  [33, 145, 140],
  [34, 168, 132],
  [68, 191, 112],
  [122, 209, 81],
  [189, 223, 38],
  [253, 231, 37]
];

/** The colour for a place from 0 to 1 on a heatmap's scale. */
export function heatColor(at: number): string {
  const place = at * (VIRIDIS.length - 1);
  const step = Math.min(Math.floor(place), VIRIDIS.length - 2);
  const mix = (from: number, i: number) => from + (VIRIDIS[step + 1][i] - from) * (place - step);
  return `rgb(${VIRIDIS[step].map((from, i) => Math.round(mix(from, i))).join(',')})`;
}
