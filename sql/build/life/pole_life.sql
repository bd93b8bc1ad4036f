-- One row per standing pole: its life curve and ages, with what its hazard is multiplied by.
-- `hazard_ratio` is for its species, treatment and vintage. `condition_ratio` is for its last
-- inspection, and holds until its next; `condition_delay` says how late in that time its hazard
-- comes. A replacement follows the curve alone.
SELECT ages.*, ratios.hazard_ratio, ratios.condition_ratio, ratios.condition_delay
FROM pole_ages AS ages
POSITIONAL JOIN ratios;
