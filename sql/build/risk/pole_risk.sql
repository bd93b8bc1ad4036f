-- The rows of pole_risk.
SELECT
    poles.pole_id,
    poles.line,
    $first_year AS year,
    $last_year AS last_year,
    value.decay_probability,
    value.next_year_failure_probability,
    value.expected_loss,
    value.own_loss,
    value.cascade_loss,
    value.outage_loss,
    life.age_years + 1 AS age_years,
    CASE WHEN NOT poles.rejected THEN life.sound_age_years END AS sound_age_years,
    life.shape,
    life.scale_years,
    value.seen_probability,
    value.rejected_probability,
    value.seen_loss_first,
    value.rejected_loss_first,
    value.seen_loss_last,
    value.rejected_loss_last,
    poles.material,
    life.hazard_ratio,
    life.condition_ratio,
    life.next_inspection_age_years,
    value.missed_probability,
    poles.reinforced_year,
    consequences.customers,
    value.expected_customer_minutes,
    consequences.risk_zone,
    consequences.zone_cost,
    life.condition_delay
FROM core.standing_poles AS poles
INNER JOIN core.pole_value AS value USING (pole_row)
INNER JOIN core.pole_life AS life USING (pole_row)
INNER JOIN core.pole_consequences AS consequences USING (pole_row)
ORDER BY pole_row;
