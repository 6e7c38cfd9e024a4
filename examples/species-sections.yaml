# Values that every row of species.csv shares.
SECTIONS:
  - MEASUREMENT: body_mass_g
  - MEASUREMENT: flipper_length_mm
