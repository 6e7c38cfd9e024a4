/** A brand's colours as the variables of a page, in both of its schemes. */
import { color, hcl, lab, rgb, type RGBColor } from 'd3-color';
import { quoted } from '../../errors.js';
import { SERIES_COLORS } from '../../histogram/chart/colors.js';
import { asText, isRecord } from '../../json/values.js';
import { section } from '../../notebook/metadata.js';
import type { Metadata } from '../../notebook/types.js';

type Scheme = 'light' | 'dark';
type Pair = Partial<Record<Scheme, RGBColor>>;

/** As in the page's own style sheet. */
const PAGE = { light: rgb('#fff'), dark: rgb('#14171c') };
const INK = { light: rgb('#1d232b'), dark: rgb('#dfe3e9') };

/** What WCAG asks of text, and of a shape on a dark page. On paper a brand's bars stay as they are. */
const TEXT_CONTRAST = 4.5;
const SHAPE_CONTRAST = 3;
const DARK_BY_DEFAULT =
  ':root{color-scheme:dark}:root:has(#slotbook-scheme-0:checked) .slotbook-for-light{display:none}' +
  ':root:has(#slotbook-scheme-0:checked) .slotbook-for-dark{display:block}';
/** The distance in CIELAB below which two groups would be taken for one. */
const LEAST_DIFFERENCE = 22;
const LONGEST_CHAIN = 10;

function luminance({ r, g, b }: RGBColor): number {
  const [red, green, blue] = [r, g, b]
    .map(channel => channel / 255)
    .map(value => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

function contrast(one: RGBColor, other: RGBColor): number {
  const ratio = (luminance(one) + 0.05) / (luminance(other) + 0.05);
  return Math.max(ratio, 1 / ratio);
}

const isDark = (colour: RGBColor): boolean => luminance(colour) < 0.18;

function difference(one: RGBColor, other: RGBColor): number {
  const [from, to] = [lab(one), lab(other)];
  return Math.hypot(from.l - to.l, from.a - to.a, from.b - to.b);
}

/** What a colour that lets `ground` through looks like. One that is wholly clear is none. */
function over(ground: RGBColor, colour: RGBColor | undefined): RGBColor | undefined {
  const mix = (channel: 'r' | 'g' | 'b') =>
    ground[channel] + colour!.opacity * (colour![channel] - ground[channel]);
  return colour?.opacity ? rgb(mix('r'), mix('g'), mix('b')).clamp() : undefined;
}

/** The colour, made just light or dark enough to be seen on `ground`. */
function visibleOn(ground: RGBColor, colour: RGBColor, least: number): RGBColor {
  const moved = hcl(colour);
  let result = colour;
  for (let step = 0; step < 50 && contrast(result, ground) < least; step++) {
    moved.l += isDark(ground) ? 2 : -2;
    result = moved.rgb().clamp();
  }
  return result;
}

export class BrandColours {
  private readonly palette: Metadata;
  private readonly ground: Record<Scheme, RGBColor>;
  /** The scheme that a single background belongs to, and with it a single foreground. */
  private readonly home: Scheme;

  constructor(
    private readonly roles: Metadata,
    private readonly warn: (message: string) => void
  ) {
    this.palette = section(roles, 'palette');
    const { light, dark } = this.pair('color.background', roles.background, PAGE);
    const isSingle = !isRecord(roles.background);
    this.home = isSingle && light && isDark(light) ? 'dark' : 'light';
    const own = isSingle ? { [this.home]: light } : { light, dark };
    this.ground = { light: own.light ?? PAGE.light, dark: own.dark ?? PAGE.dark };
  }

  /** A CSS value for text in the colour at `key`, which can be read in both schemes. */
  text(key: string, value: unknown): string | undefined {
    const { light, dark = light } = this.pair(key, value);
    return light && dark && this.both({ light, dark }, TEXT_CONTRAST, TEXT_CONTRAST);
  }

  link(): string | undefined {
    return this.text('color.link', this.roles.link);
  }

  style(): string {
    const { roles, ground, home } = this;
    const foreground = this.pair('color.foreground', roles.foreground);
    const own = isRecord(roles.foreground) ? foreground : { [home]: foreground.light };
    const ink = { light: own.light ?? INK.light, dark: own.dark ?? INK.dark };
    const mix = (percent: number) => `color-mix(in srgb,var(--ink) ${percent}%,var(--page))`;
    const variables = {
      '--page': `light-dark(${ground.light.formatHex()},${ground.dark.formatHex()})`,
      '--ink': this.both(ink, TEXT_CONTRAST, TEXT_CONTRAST),
      '--accent': this.text('color.primary', roles.primary),
      ...(roles.background ? { '--well': mix(4), '--rule': mix(14), '--quiet': mix(76) } : {}),
      ...Object.fromEntries(
        this.series().map((value, at) => [`--slotbook-series-${at + 1}`, value])
      )
    };
    const declarations = Object.entries(variables).flatMap(([name, value]) =>
      value ? `${name}:${value}` : []
    );
    return `:root{${declarations.join(';')}}${home === 'dark' ? DARK_BY_DEFAULT : ''}`;
  }

  /**
   * The primary colour, those of the others that are neither grey nor the background, and then a
   * histogram's own. One that is close to an earlier one, in either scheme, goes to the end.
   */
  private series(): string[] {
    const { primary, secondary, tertiary } = this.roles;
    const first = this.pair('color.primary', primary);
    const others = [
      this.pair('color.secondary', secondary),
      ...Object.entries(this.palette).map(([name, value]) =>
        this.pair(`color.palette.${name}`, value)
      ),
      this.pair('color.tertiary', tertiary)
    ].filter(({ light }) => light && hcl(light).c > 12 && contrast(light, this.ground.light) > 1.4);
    const pairs = [first, ...others].flatMap(({ light, dark = light }) =>
      light && dark ? { light, dark: visibleOn(this.ground.dark, dark, SHAPE_CONTRAST) } : []
    );
    if (!pairs.length) {
      return [];
    }
    const left = [...pairs, ...SERIES_COLORS.map(each => ({ light: rgb(each), dark: rgb(each) }))];
    const chosen: Required<Pair>[] = [];
    const gapOf = ({ light, dark }: Required<Pair>): number =>
      Math.min(
        LEAST_DIFFERENCE,
        ...chosen.flatMap(each => [difference(each.light, light), difference(each.dark, dark)])
      );
    while (chosen.length < SERIES_COLORS.length) {
      const gaps = left.map(gapOf);
      chosen.push(...left.splice(gaps.indexOf(Math.max(...gaps)), 1));
    }
    return chosen.map(({ light, dark }) => `light-dark(${light.formatHex()},${dark.formatHex()})`);
  }

  private both({ light, dark }: Required<Pair>, onLight: number, onDark: number): string {
    const { ground } = this;
    const shown = [visibleOn(ground.light, light, onLight), visibleOn(ground.dark, dark, onDark)];
    return `light-dark(${shown.map(each => each.formatHex())})`;
  }

  /** A single colour counts as the light one. */
  private pair(key: string, value: unknown, ground = this.ground): Pair {
    const { light, dark } = isRecord(value) ? value : { light: value, dark: undefined };
    return {
      light: over(ground.light, this.resolve(key, light, 'light')),
      dark: over(ground.dark, this.resolve(key, dark, 'dark'))
    };
  }

  /** A colour may be the name of one in the palette, or of a role such as `primary`. */
  private resolve(key: string, given: unknown, scheme: Scheme): RGBColor | undefined {
    if (given === undefined) {
      return undefined;
    }
    let value: unknown = given;
    for (let step = 0; step < LONGEST_CHAIN; step++) {
      const name = asText(value);
      const table = [this.palette, this.roles].find(each => Object.hasOwn(each, name));
      const next = table ? table[name] : value;
      value = isRecord(next) ? (next[scheme] ?? next.light) : next;
    }
    const colour = color(asText(value))?.rgb();
    if (!colour) {
      const reason =
        value === null
          ? 'is empty. Put a colour that starts with # in quotation marks'
          : `is ${quoted(asText(value))}, which is no colour and not in the palette`;
      this.warn(`${key} ${reason}.`);
    }
    return colour?.clamp();
  }
}
