-- One row per standing pole: its risk in the first budget year with nothing done, and the terms from
-- which pole_risk_by_year follows. A loss is what the pole adds to its line in a year, against a pole
-- that never falls, at the first year's prices. Neighbours share storms, so these do not add up to
-- the line's loss.
CREATE TABLE IF NOT EXISTS output.pole_risk (
    run_id INTEGER NOT NULL,
    pole_id VARCHAR NOT NULL, -- The pole's tag.
    line VARCHAR NOT NULL, -- Its line.
    year INTEGER NOT NULL, -- The first budget year.
    last_year INTEGER NOT NULL, -- The last year of the plan.
    decay_probability FLOAT NOT NULL, -- Chance that it is decayed, since its last inspection or missed by it; 1 if rejected.
    next_year_failure_probability FLOAT NOT NULL, -- Chance that it falls unaided, allowing for that decay.
    expected_loss FLOAT NOT NULL, -- The sum of the next three.
    own_loss FLOAT NOT NULL, -- Emergency rebuilding of its own structure, with any zone_cost.
    cascade_loss FLOAT NOT NULL, -- The same for the neighbours that it pulls down: for an anchor, both its segments.
    outage_loss FLOAT NOT NULL, -- Customers' loss from the outage that it causes or lengthens.
    age_years FLOAT NOT NULL, -- Its age in the first budget year.
    sound_age_years FLOAT, -- Its age when last seen, or assumed, sound; null if rejected.
    shape FLOAT NOT NULL, -- Shape of the Weibull nearest to its line's life curve.
    scale_years FLOAT NOT NULL, -- Scale of that Weibull.
    seen_probability FLOAT NOT NULL, -- Yearly chance of falling at the strength last seen.
    rejected_probability FLOAT NOT NULL, -- The same at a rejected pole's strength.
    seen_loss_first FLOAT NOT NULL, -- Its loss at the strength last seen, in the first year.
    rejected_loss_first FLOAT NOT NULL, -- The same at a rejected pole's strength.
    seen_loss_last FLOAT NOT NULL, -- Its loss at the strength last seen, among the older neighbours of the last year.
    rejected_loss_last FLOAT NOT NULL, -- The same at a rejected pole's strength.
    material VARCHAR, -- With its line, this names its curve in forecast_survival.
    hazard_ratio FLOAT, -- What its species and treatment multiply its line's hazard by.
    condition_ratio FLOAT, -- The same for its last inspection, over the whole time to its next.
    next_inspection_age_years FLOAT, -- Its age at that inspection.
    missed_probability FLOAT, -- Chance that it was decayed when its last inspection passed it; 0 where the method is not known.
    reinforced_year INTEGER, -- The year of its truss, whose strength decay does not change.
    customers FLOAT, -- Customers cut off by its fall: its own, else its line's, else the median of its line's poles.
    expected_customer_minutes FLOAT, -- Its outage_loss as minutes without supply, summed over those customers.
    risk_zone VARCHAR, -- Its own risk zone, else its line's.
    zone_cost FLOAT, -- What that zone adds to the cost of its fall.
    condition_delay FLOAT -- How late between its last inspection and its next the hazard comes; 1 if it follows the curve.
);
