import { foldText } from '../../../core/template/catalogue/search.js';
import { columnRequest, type ColumnValues, takesValues } from '../../../core/template/index.js';
import type { Control, ControlOptions } from './control.js';
import { boxControl, lineBox } from './plain.js';
import { MOST_SHOWN, withSuggestions } from './suggestions.js';

type Values = ColumnValues['values'];

/** A column can have a million values, which are folded once and not at each keystroke. */
const folded = new WeakMap<Values, string[]>();

/** The values that hold `typed`, those that start with it first, and one more than can be shown. */
export function searchValues(values: Values, typed: string, taken: ReadonlySet<string>): Values {
  const wanted = foldText(typed.trim());
  if (wanted && !folded.has(values)) {
    folded.set(
      values,
      values.map(({ text }) => foldText(text))
    );
  }
  const texts = folded.get(values);
  const tiers: Values[number][][] = [[], [], []];
  values.forEach((value, index) => {
    const at = wanted ? texts![index].indexOf(wanted) : 0;
    const tier = tiers[at > 0 ? 2 : wanted && texts![index] === wanted ? 0 : 1];
    if (at >= 0 && tier.length <= MOST_SHOWN && !taken.has(value.text)) {
      tier.push(value);
    }
  });
  return tiers.flat().slice(0, MOST_SHOWN + 1);
}

/** The values of the slot's column. There are none while its file or column is not to be had. */
export async function valuesOf(options: ControlOptions): Promise<Values> {
  const { files, folder, scope, signal, slot } = options;
  if (!takesValues(slot)) {
    return [];
  }
  const { template, inputs } = scope();
  const request = columnRequest(template, slot, inputs);
  // The form's own check of the values says why they could not be read.
  const column =
    request &&
    (await files
      .lookup(
        folder(),
        signal
      )(request)
      .catch(() => undefined));
  return column?.values ?? [];
}

/** One of a column's values, which are listed with their row counts. */
export function valueControl(options: ControlOptions): Control {
  const { trans, others } = options;
  const box = lineBox();
  const control = boxControl(box, options);
  const rows = (count: number) => trans._n('%2 row', '%2 rows', count, count.toLocaleString());
  const suggest = async (typing: boolean) =>
    searchValues(await valuesOf(options), typing ? box.value : '', new Set(others?.())).map(
      ({ text, count }) => ({ text, detail: rows(count) })
    );
  let found: Values[number] | undefined;
  return {
    ...control,
    node: withSuggestions(box, trans.__('Values'), suggest, trans),
    hint: () => (found?.text === control.text() ? rows(found.count) : ''),
    async inspect() {
      found = (await valuesOf(options)).find(({ text }) => text === control.text());
      return undefined;
    }
  };
}
