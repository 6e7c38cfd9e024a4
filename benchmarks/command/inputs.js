/** The notebooks that the benchmark reads, exports and runs. */
const markdown = text => `# %% [markdown]\n${text.replace(/^/gm, '# ')}\n`;
const code = (text, options = '') => `# %%${options}\n${text}\n`;

const LOAD = `import matplotlib.pyplot as plt
import pandas as pd

penguins = pd.read_csv("penguins.csv")`;

const CELLS = [
  n =>
    markdown(
      `## Part ${n}\n\nThe **mean** is $\\bar x = \\frac{1}{n} \\sum x_i$, from [the data](#top).`
    ),
  n =>
    code(`def heaviest_${n}(frame):
    """The heaviest birds of each island."""
    ranked = frame.sort_values("body_mass_g")

    return ranked.groupby("island").tail(2)


heaviest_${n}(penguins)`),
  n => code(`# %time total = penguins["year"].sum() + ${n}\nprint(penguins.describe())`),
  n => markdown(`- Finding ${n}\n- Another, with \`code\``),
  n =>
    code(`penguins["body_mass_g"].plot.hist(bins=${10 + (n % 20)})\nplt.show()`, ' tags=["plot"]')
];

/** A percent script of prose, maths, functions, magics, tables and plots. */
export function script(cells) {
  const rest = Array.from({ length: cells - 1 }, (_, n) => CELLS[n % CELLS.length](n));
  return [code(LOAD), ...rest].join('\n');
}

/** A report with a `parameters` cell, so that both tools take the very same file. */
export const REPORT = [
  markdown('# Penguins'),
  code('species = "Adelie"\nbins = 10', ' tags=["parameters"]'),
  code(LOAD),
  code('chosen = penguins[penguins["species"] == species]\nchosen.describe()'),
  markdown('## Body mass'),
  code('chosen["body_mass_g"].plot.hist(bins=bins)\nplt.show()')
].join('\n');

export function rows(count) {
  const species = ['Adelie', 'Chinstrap', 'Gentoo'];
  return Array.from({ length: count }, (_, n) => ({ species: species[n % 3], bins: 10 + n }));
}

/** The same for `large.csv`, which `reader` reads. */
export const largeReport = reader =>
  [
    markdown('# Sales'),
    code('city = "Oslo"\nbins = 10', ' tags=["parameters"]'),
    code(`import matplotlib.pyplot as plt\n${reader}`),
    code('chosen = sales[sales["city"] == city]\nchosen[["units", "amount"]].describe()'),
    code('chosen["amount"].plot.hist(bins=bins)\nplt.show()')
  ].join('\n');

export function largeRows(count) {
  const cities = ['Oslo', 'Lisbon', 'Cape Town', 'Tokyo'];
  return Array.from({ length: count }, (_, n) => ({ city: cities[n % 4], bins: 10 + n }));
}
