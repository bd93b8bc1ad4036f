-- One row per standing pole and year of the plan, if nothing is replaced. The pole's own decay is
-- exact; its neighbours' effect is interpolated between the first year and the last.
CREATE OR REPLACE VIEW pole_risk_by_year AS
WITH years AS (
    SELECT *, unnest(range(last_year - year + 1)) AS years_on FROM pole_risk
),

aged AS (
    SELECT
        years.*,
        by_then.cumulative_hazard - when_sound.cumulative_hazard AS since,
        greatest(next_look.cumulative_hazard - when_sound.cumulative_hazard, 1e-30) AS between_looks,
        least(since / between_looks, 1) AS share,
        share / (share + coalesce(condition_delay, 1) * (1 - share)) AS own_share,
        coalesce(hazard_ratio, 1) * (since + between_looks * (coalesce(condition_ratio, 1) * own_share - share)) AS hazard,
        coalesce(1 - (1 - coalesce(missed_probability, 0)) * exp(-hazard * (reinforced_year IS NULL)::INTEGER), 1) AS decayed,
        years_on / greatest(last_year - year, 1) AS progress
    FROM years
    LEFT JOIN forecast_survival AS when_sound
        ON years.line = when_sound.line
        AND years.material = when_sound.material
        AND years.sound_age_years::INTEGER = when_sound.age_years
    LEFT JOIN forecast_survival AS by_then
        ON years.line = by_then.line
        AND years.material = by_then.material
        AND years.age_years::INTEGER + years_on = by_then.age_years
    LEFT JOIN forecast_survival AS next_look
        ON years.line = next_look.line
        AND years.material = next_look.material
        AND years.next_inspection_age_years::INTEGER = next_look.age_years
)

SELECT
    pole_id, -- The pole's tag.
    line, -- Its line.
    year + years_on AS year, -- The year.
    decayed AS decay_probability, -- Chance that it is decayed, since its last inspection or missed by it; 1 if rejected.
    (1 - decayed) * seen_probability + decayed * rejected_probability AS annual_failure_probability, -- Chance that it falls unaided in the year, allowing for that decay.
    (1 - decayed) * ((1 - progress) * seen_loss_first + progress * seen_loss_last)
    + decayed * ((1 - progress) * rejected_loss_first + progress * rejected_loss_last) AS expected_loss -- The loss that it adds to its line, at the first year's prices.
FROM aged;
