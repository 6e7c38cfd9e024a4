# ---
# jupyter:
#   slotbook:
#     title: Penguin species report
#     description: One species, with a section for each measurement that you add.
#     output: "{SPECIES} penguins"
#     slots:
#       DATA_PATH: {type: path, label: Data file, default: penguins.csv}
#       SPECIES: {type: choice, label: Species, choices: [Adelie, Chinstrap, Gentoo]}
#       SECTIONS: {type: template, label: Measurements, template: _measurement.py, repeat: true}
# ---

# %% [markdown]
# # SPECIES penguins

# %%
import pandas as pd

penguins = pd.read_csv(DATA_PATH)
penguins = penguins[penguins["species"] == SPECIES]
pd.crosstab(penguins["island"], penguins["year"])

# %%
SECTIONS
