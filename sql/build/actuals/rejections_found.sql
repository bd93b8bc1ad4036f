-- One row per line and year with an inspection. A pole is counted at its first rejection.
WITH visits AS (
    SELECT
        poles.line_key,
        poles.install_year,
        inspections.inspection_year AS year,
        count(*) AS inspected,
        count(*) FILTER (poles.rejection_year = inspections.inspection_year) AS rejected
    FROM (SELECT DISTINCT life_id, inspection_year FROM core.inspections) AS inspections
    INNER JOIN core.poles AS poles USING (life_id)
    GROUP BY poles.line_key, poles.install_year, inspections.inspection_year
    UNION ALL
    SELECT line_key, install_year, inspection_year, poles_inspected, poles_rejected FROM core.counts
),

-- Where counts and pole records cover one inspection, it counts once.
cohorts AS (
    SELECT line_key, year, max(inspected) AS inspected, max(rejected) AS rejected
    FROM visits
    GROUP BY line_key, install_year, year
)

SELECT lines.line, lines.region, year, sum(inspected) AS poles_inspected, sum(rejected) AS poles_rejected
FROM cohorts
INNER JOIN core.lines AS lines USING (line_key)
GROUP BY lines.line, lines.region, year
ORDER BY lines.line, year;
