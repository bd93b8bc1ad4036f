-- One row per alternative to the request and year, for the whole fleet. Costs are in that year's
-- money, and losses at the first year's prices.
CREATE OR REPLACE VIEW request_alternatives AS
SELECT
    alternative, -- request, less_10_pct, less_20_pct, replace_on_rejection or do_nothing.
    year, -- The budget year.
    capital_cost, -- Trusses, new poles and mobilisation.
    operating_cost, -- Inspection and treatment.
    poles_overdue, -- Past their deadline when the year ends. With nothing done, as if the cycle still found the rejects.
    expected_loss -- Storm loss.
FROM programme_alternatives
WHERE programme_id = (SELECT max(programme_id) FROM programmes WHERE scenario = 'main');
