import { histogramSvg } from '../../../core/histogram/explore/picture.js';

interface Params {
  output: unknown;
  width: number;
  caption: boolean;
}

/** The SVG of a stored histogram, as its call describes it. */
export default function figure({ output, width, caption }: Params): Promise<string> {
  return histogramSvg(output, undefined, { width, caption });
}
