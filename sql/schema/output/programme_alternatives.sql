-- One row per programme, alternative to it and year, for the whole fleet. Costs are in that year's
-- money, and losses at the first year's prices.
CREATE TABLE IF NOT EXISTS output.programme_alternatives (
    run_id INTEGER NOT NULL,
    programme_id INTEGER NOT NULL, -- The programme.
    alternative VARCHAR NOT NULL, -- request, less_10_pct, less_20_pct, replace_on_rejection or do_nothing.
    year INTEGER NOT NULL, -- The budget year.
    capital_cost DOUBLE NOT NULL, -- Trusses, new poles and mobilisation.
    operating_cost DOUBLE NOT NULL, -- Inspection and treatment.
    poles_overdue DOUBLE NOT NULL, -- Past their deadline when the year ends. With nothing done, as if the cycle still found the rejects.
    expected_loss DOUBLE NOT NULL -- Storm loss.
);
