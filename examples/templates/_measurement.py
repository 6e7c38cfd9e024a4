# ---
# jupyter:
#   slotbook:
#     title: Penguin measurement
#     description: One section of the species report. It needs that report's table.
#     slots:
#       MEASUREMENT:
#         type: choice
#         label: Measurement
#         choices: [bill_length_mm, bill_depth_mm, flipper_length_mm, body_mass_g]
# ---

# %% [markdown]
# ## MEASUREMENT by sex

# %%
import slotbook

slotbook.histogram(penguins, MEASUREMENT, by="sex")
