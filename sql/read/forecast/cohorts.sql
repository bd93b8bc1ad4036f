-- One row per set of like poles to forecast. Years are counted from the year of the run.
-- A pole that is certain to be replaced in year n is followed as a new pole that is now aged -n.
-- Poles with no inspections to go by, whose curve is of the age at replacement, have a cycle of 1.
-- `years_early` is that of a counted pole's last crew; a registered pole has it in its `condition`.
WITH registered AS (
    SELECT
        life.curve_row,
        life.age_years,
        life.sound_age_years,
        life.next_inspection_year,
        life.cycle_years,
        curves.from_totals AND poles.last_inspection_year IS NULL AS uninspected,
        life.hazard_ratio,
        life.condition_ratio,
        life.condition_delay,
        0.0::DOUBLE AS years_early,
        prices.cost,
        poles.do_in_year,
        poles.not_before_year,
        poles.retire_year,
        if(poles.rejected, $as_of_year + 1, poles.reinforced_year + $truss_years) AS wanted_year,
        count(*)::DOUBLE AS poles,
        count(*) FILTER (poles.rejected)::DOUBLE AS backlog,
        count(*) FILTER (NOT poles.rejected)::DOUBLE AS others
    FROM core.pole_life AS life
    INNER JOIN core.standing_poles AS poles USING (pole_row)
    INNER JOIN core.pole_prices AS prices USING (pole_row)
    INNER JOIN core.line_curves AS curves USING (curve_row)
    WHERE $registered
    GROUP BY ALL
),

sets AS (
    SELECT line_key, 'wood' AS material, install_year, last_inspection_year, poles, backlog FROM core.counted_cohorts
    UNION ALL
    SELECT line_key, material, install_year, NULL, poles, 0 FROM core.profile_cohorts
),

-- Records of counts cannot show that a line was rebuilt, so a year that has passed is let go.
unregistered AS (
    SELECT
        curves.curve_row,
        $as_of_year - sets.install_year,
        greatest(sets.last_inspection_year - sets.install_year, 0),
        CASE
            WHEN sets.last_inspection_year + schedule.cycle_years > $as_of_year
                THEN sets.last_inspection_year + schedule.cycle_years
            ELSE schedule.next_inspection_year
        END,
        schedule.cycle_years,
        sets.last_inspection_year IS NULL,
        coalesce(exp(coalesce(vintages.log_ratio, 0) - curves.log_mix), 1),
        1.0,
        1.0,
        coalesce(crews.years_early, 0),
        prices.cost,
        CASE WHEN commitments.do_in_year > $as_of_year THEN commitments.do_in_year END,
        commitments.not_before_year,
        commitments.retire_year,
        CASE WHEN sets.install_year > $as_of_year THEN sets.install_year END,
        sets.poles,
        sets.backlog,
        if(sets.install_year > $as_of_year, 0, sets.poles)
    FROM sets
    INNER JOIN core.line_prices AS prices USING (line_key)
    INNER JOIN core.line_curves AS curves USING (line_key, material)
    LEFT JOIN core.line_schedule AS schedule USING (line_key)
    LEFT JOIN core.line_commitments AS commitments USING (line_key)
    LEFT JOIN core.vintage_effects AS vintages ON sets.install_year = vintages.install_year
    LEFT JOIN core.crew_effects AS crews ON curves.line_row = crews.line_row AND sets.last_inspection_year = crews.year
),

-- A job that nobody has committed to is not worth doing in the year before the pole is retired.
jobs AS (
    SELECT
        *,
        CASE
            WHEN coalesce(do_in_year, wanted_year) IS NOT NULL
                THEN greatest(coalesce(do_in_year, wanted_year), not_before_year, $as_of_year + 1)
        END AS job_year,
        job_year IS NOT NULL AND coalesce(job_year + (do_in_year IS NULL)::INTEGER < retire_year, true) AS is_done
    FROM (FROM registered UNION ALL FROM unregistered)
),

cohorts AS (
    SELECT
        curve_row,
        coalesce($as_of_year - job_year, age_years) AS age,
        CASE WHEN job_year IS NOT NULL THEN 0 WHEN uninspected THEN age_years ELSE sound_age_years END AS sound_age,
        if(uninspected, 1, next_inspection_year - $as_of_year) AS next_inspection,
        if(uninspected, 1, cycle_years) AS cycle,
        uninspected,
        if(job_year IS NULL, hazard_ratio, 1) AS lasting,
        if(job_year IS NULL, condition_ratio, 1) AS condition,
        if(job_year IS NULL, condition_delay, 1) AS delay,
        if(job_year IS NULL, years_early, 0) AS years_early,
        cost,
        coalesce(not_before_year - $as_of_year, 0) AS not_before,
        coalesce(retire_year - $as_of_year, 9999) AS retire,
        sum(poles) AS poles,
        coalesce(sum(backlog) FILTER (is_done), 0) AS backlog,
        coalesce(sum(others) FILTER (is_done), 0) AS committed
    FROM jobs
    GROUP BY ALL
)

FROM cohorts
ORDER BY ALL;
