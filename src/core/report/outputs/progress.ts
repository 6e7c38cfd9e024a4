/** tqdm's bars, which must not be shown as they stood at the start. */
import { joinText, textAt, type MimeBundle, type Output } from '../../notebook/types.js';

/** As in `Rows:   0%|   | 0/20 [00:00<?, ?it/s]`, and `0it [00:00, ?it/s]` with no total. */
const BAR = /\d\S* \[\d\d:\d\d[^\]\n]*\]\s*$/;

/** A widget's plain text is written once, when it is first shown. */
export function isWidgetBar(bundle: MimeBundle): boolean {
  const text = textAt(bundle, 'text/plain');
  return 'application/vnd.jupyter.widget-view+json' in bundle && BAR.test(text.slice(-200));
}

/** Other outputs part a bar's stream, and leave an early state above each. Only the last stays. */
export function withoutEarlyBars(outputs: readonly Output[]): Output[] {
  const redraws = new Map<string, boolean>();
  return [...outputs]
    .reverse()
    .map(output => {
      if (output.output_type !== 'stream') {
        return output;
      }
      const text = joinText(output.text);
      const lastLine = text.lastIndexOf('\n') + 1;
      const isEarly = redraws.get(output.name) && BAR.test(text.slice(lastLine).slice(-200));
      redraws.set(output.name, text.startsWith('\r'));
      return isEarly ? { ...output, text: text.slice(0, lastLine) } : output;
    })
    .reverse();
}
