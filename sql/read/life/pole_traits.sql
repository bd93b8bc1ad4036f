-- One row per standing pole, in order: what may set its hazard apart from its line's, with its
-- species if that is among the $species that matter. It has a finding only if it passed its last
-- inspection, and nothing later speaks for it.
SELECT * EXCLUDE (pole_row, passed)
FROM (
    SELECT
        pole_row,
        ages.curve_row,
        $as_of_year - ages.age_years AS install_year,
        ages.sound_age_years AS sound_age,
        ages.next_inspection_age_years AS age,
        CASE WHEN list_contains($species::VARCHAR[], poles.species) THEN poles.species END AS species,
        poles.treatment_year IS NOT NULL AS treated,
        coalesce(
            NOT poles.rejected AND poles.reinforced_year IS NULL
            AND poles.last_inspection_year = $as_of_year - ages.age_years + ages.sound_age_years,
            false
        ) AS passed,
        if(passed, rating_code(poles.rating, poles.result), 0) AS rating_code,
        if(passed, strength_code(poles.remaining_strength_pct), 0) AS strength_code
    FROM pole_ages AS ages
    INNER JOIN core.standing_poles AS poles USING (pole_row)
)
ORDER BY pole_row;
