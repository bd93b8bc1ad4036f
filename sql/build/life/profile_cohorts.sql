-- One row per line, material and install year of the age profile. No pole is forecast twice: a
-- row is scaled down by the share of its line, else its region, else the fleet, that is already
-- registered or counted. Poles with a placeholder for their year are shared out like the rest.
WITH profile AS (
    SELECT
        line_key,
        scope,
        material,
        install_year,
        poles * sum(poles) OVER own / sum(poles) FILTER (NOT is_placeholder) OVER own AS poles
    FROM core.profile_rows
    WINDOW own AS (PARTITION BY line_key, scope, material)
    QUALIFY NOT is_placeholder
),

placed AS (
    SELECT profile.*, CASE scope WHEN 'line' THEN line_key WHEN 'region' THEN lines.region ELSE '' END AS name
    FROM profile
    INNER JOIN core.lines AS lines USING (line_key)
),

known AS (
    SELECT line_key, material, count(*) AS poles FROM core.standing_poles GROUP BY line_key, material
    UNION ALL
    SELECT line_key, 'wood', poles FROM core.counted_cohorts
),

known_by_scope AS (
    SELECT scope, name, material, sum(poles) AS poles
    FROM (
        SELECT unnest(['line', 'region', 'fleet']) AS scope, unnest([line_key, lines.region, '']) AS name, known.*
        FROM known
        INNER JOIN core.lines AS lines USING (line_key)
    )
    GROUP BY scope, name, material
),

shares AS (
    SELECT
        placed.*,
        1 - coalesce(known.poles, 0) / sum(placed.poles) OVER (PARTITION BY scope, name, material) AS share
    FROM placed
    LEFT JOIN known_by_scope AS known USING (scope, name, material)
)

SELECT line_key, material, install_year, sum(poles * share) AS poles
FROM shares
WHERE share > 0
GROUP BY line_key, material, install_year
ORDER BY line_key, material, install_year;
