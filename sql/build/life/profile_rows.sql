-- One row per row of the age profile that has poles. Its year `is_placeholder` for "not known" if
-- it has under half the poles of its line or region, and stands 20 years or more before all but
-- the oldest third of the profile. It must also be 1901 or before, or have more poles than the
-- first year after that gap: true survivors thin out with age. Years in $real_dates are real.
WITH profile AS (
    SELECT
        pole_line_key(line_key, region) AS line_key,
        CASE WHEN line_key IS NOT NULL THEN 'line' WHEN region IS NOT NULL THEN 'region' ELSE 'fleet' END AS scope,
        coalesce(material, 'wood') AS material,
        install_year,
        poles
    FROM core.admitted_age_profile
    WHERE install_year <= $as_of_year AND poles > 0
),

years AS (
    SELECT
        install_year,
        sum(poles) AS total,
        lead(install_year) OVER in_order - install_year AS gap,
        lead(total) OVER in_order AS next_total,
        sum(total) OVER in_order / sum(total) OVER () AS share_so_far
    FROM profile
    GROUP BY install_year
    WINDOW in_order AS (ORDER BY install_year)
),

doubted AS (
    SELECT DISTINCT years.install_year
    FROM years
    INNER JOIN years AS gaps ON years.install_year <= gaps.install_year
    WHERE gaps.gap >= 20 AND gaps.share_so_far <= 1 / 3
        AND (years.install_year <= 1901 OR years.total > gaps.next_total)
        AND NOT list_contains($real_dates::VARCHAR[], years.install_year::VARCHAR)
)

SELECT
    *,
    install_year IN (FROM doubted)
    AND sum(poles) FILTER (install_year IN (FROM doubted)) OVER own < sum(poles) OVER own / 2 AS is_placeholder
FROM profile
WINDOW own AS (PARTITION BY line_key, scope, material);
