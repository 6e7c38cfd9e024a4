/** Each kind of chart against its picture in pictures/. `UPDATE_API=1` draws them again. */
import fs from 'node:fs';
import { expect, test } from '@jest/globals';
import { histogramSvg } from '../../../../src/core/histogram/explore/picture.js';
import { askPython } from '../../../support/python.js';

const outputs = askPython(`
import slotbook
penguins, weather = (slotbook.read_table(f"examples/{name}.csv") for name in ("penguins", "weather"))
H, mass = slotbook.histogram, "body_mass_g"
charts = {
    "bars": H(penguins, mass, bins="round", marks={"Median": "p50"}, labels={mass: "Body mass (g)"}, title="Penguins"),
    "tails": H(penguins, mass, bins="round", range=(3000, 5500)),
    "uneven": H(penguins, mass, bins=[2500, 3000, 4000, 6500]),
    "log": H(penguins, mass, bins="round", log="xy"),
    "stack": H(penguins, mass, bins="round", by="species"),
    "overlay": H(penguins, mass, bins="round", by="species", layout="overlay", stat="cumulative"),
    "facets": H(penguins, mass, bins="round", by="species", layout="facet", stat="percent", marks={"Mean": "mean"}),
    "categories": H(penguins, "island", by="species"),
    "dates": H(weather, "time_hour", width="quarter"),
    "heatmap": H(penguins, ["bill_length_mm", "bill_depth_mm"], bins=8),
    "linked": H(penguins, [mass, "flipper_length_mm", "species"], bins="round"),
}
result = {name: chart._repr_mimebundle_()["application/vnd.slotbook.histogram+json"] for name, chart in charts.items()}`);

test.each(Object.keys(outputs))('the chart "%s" is as its picture', async name => {
  const file = new URL(`pictures/${name}.svg`, import.meta.url);
  // An element a line, so that a diff shows which ones changed.
  const svg = `${(await histogramSvg(outputs[name])).replaceAll('><', '>\n<')}\n`;
  if (process.env.UPDATE_API) {
    fs.writeFileSync(file, svg);
  }
  expect(svg).toBe(fs.readFileSync(file, 'utf8'));
});
