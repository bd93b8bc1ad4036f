-- One row per line and material, in the order of the forecast's arrays.
SELECT line_row, region_row, material, log_hazard, error_shape, pivot_years, errors, shared_errors, rounds, carried, at_mean
FROM core.line_curves
ORDER BY curve_row;
