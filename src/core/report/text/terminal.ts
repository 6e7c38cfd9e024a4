/* eslint-disable no-control-regex */
/** Text as a terminal would leave it: coloured, and with progress bars at their last state. */
import Anser from 'anser';
import { escapeHtml } from '../markup.js';

/** Text with the tag that opens its style, if it has one. */
type Run = [text: string, tag: string];

// Anser drops cursor movements, so they pass through it as control characters that nothing uses.
const UP = '\x11';
const ERASE_REST = '\x12';
const ERASE_LINE = '\x13';
const MOVES = /[\r\x08\x11-\x13]/;

function paletteColour(index: number): string {
  const level = (step: number): number => (step ? 55 + 40 * step : 0);
  const cube = index - 16;
  const channels =
    index < 232
      ? [36, 6, 1].map(place => level(Math.floor(cube / place) % 6))
      : Array(3).fill(8 + 10 * (index - 232));
  return channels.join(', ');
}

function openingTag(entry: Anser.AnserJsonEntry): string {
  const classes = entry.decorations.map(name => `ansi-${name}`);
  const styles: string[] = [];
  for (const side of ['fg', 'bg'] as const) {
    const name = entry[side];
    const palette = /^ansi-palette-(\d+)$/.exec(name);
    const rgb = palette ? paletteColour(Number(palette[1])) : entry[`${side}_truecolor`];
    if (name && (palette || name === 'ansi-truecolor')) {
      classes.push(`ansi-rgb-${side}`);
      styles.push(`--${side}:rgb(${rgb})`);
    } else if (name) {
      classes.push(`${name.replace('bright-', '')}-${side}`);
    }
  }
  const style = styles.length ? ` style="${escapeHtml(styles.join(';'))}"` : '';
  return classes.length ? `<span class="${escapeHtml(classes.join(' '))}"${style}>` : '';
}

/** The screen keeps an object for each character, so lines out of the cursor's reach leave it. */
const SCREEN_ROWS = 100;

function appendLine(runs: Run[], line: Run[]): void {
  let start = 0;
  line.forEach(([, tag], index) => {
    if (line[index + 1]?.[1] !== tag) {
      const characters = line.slice(start, (start = index + 1)).map(([character]) => character);
      runs.push([characters.join(''), tag]);
    }
  });
  runs.push(['\n', '']);
}

/** Plays the runs on a screen, and reads back what is left there. */
function overwrite(runs: Run[]): Run[] {
  const merged: Run[] = [];
  const screen: Run[][] = [[]];
  let row = 0;
  let column = 0;
  for (const [text, tag] of runs) {
    for (const character of text) {
      const line = screen[row];
      if (character === '\n') {
        screen[++row] ??= [];
        column = 0;
        if (row > SCREEN_ROWS) {
          appendLine(merged, screen.shift()!);
          row--;
        }
      } else if (character === '\r') {
        column = 0;
      } else if (character === '\b') {
        // As in JupyterLab, a backspace at the end of a line also erases.
        column = Math.max(column - 1, 0);
        line.length -= Number(column === line.length - 1);
      } else if (character === UP) {
        row = Math.max(row - 1, 0);
        column = Math.min(column, screen[row].length);
      } else if (character === ERASE_REST || character === ERASE_LINE) {
        line.length = column = character === ERASE_LINE ? 0 : column;
      } else {
        line[column++] = [character, tag];
      }
    }
  }
  screen.forEach(line => appendLine(merged, line));
  return merged;
}

/** About how many characters fit across paper. */
const PAPER_COLUMNS = 90;

function linkify(html: string): string {
  return html.replace(/\bhttps?:\/\/(?:[^\s&']|&amp;)*[\w/=#]/g, '<a href="$&">$&</a>');
}

export function renderTerminal(text: string, className = ''): string {
  const prepared = text
    .replaceAll('\r\n', '\n')
    .replace(/\x1b\][^\x07\x1b]*(\x07|\x1b\\)|[\0\x07\x11-\x13]/g, '')
    .replace(/\x1b\[(\d{0,2})A/g, (_, count) => UP.repeat(Number(count || 1)))
    .replace(/\x1b\[([02]?)K/g, (_, mode) => (mode === '2' ? ERASE_LINE : ERASE_REST));
  const runs: Run[] = prepared.includes('\x1b')
    ? Anser.ansiToJson(prepared, { use_classes: true, remove_empty: true }).map(entry => [
        entry.content,
        openingTag(entry)
      ])
    : [[prepared, '']];
  const left = MOVES.test(prepared) ? overwrite(runs) : runs;
  const lines = left
    .map(([content]) => content)
    .join('')
    .split('\n');
  const wide = lines.some(line => line.length > PAPER_COLUMNS) ? ' slotbook-wide' : '';
  const html = left
    .map(([content, tag]) => `${tag}${linkify(escapeHtml(content))}${tag && '</span>'}`)
    .join('')
    .trimEnd();
  // A browser drops the line break that follows <pre>, which must not be the text's own.
  return html && `<pre class="slotbook-terminal${className}${wide}" tabindex="0">\n${html}</pre>`;
}
