-- One row per pole that no register shows, but that stood under a tag before its first recorded pole:
-- it was inspected, worked on or fell. `seen_year` is the first word of it.
WITH sightings AS (
    SELECT pole_id, inspection_year AS year, inspected_on AS day, rejected AS bad_news, source_id, row_number FROM visits
    UNION ALL
    SELECT pole_id, year, done_on, true, source_id, row_number FROM jobs WHERE action <> 'treat'
    UNION ALL
    SELECT pole_id, year, failed_on, true, source_id, row_number FROM core.failures WHERE poles_down > 0
),

line_years AS (
    SELECT line_key, min(install_year) AS line_year FROM recorded_poles GROUP BY line_key
),

first_poles AS (
    FROM recorded_poles
    LEFT JOIN line_years USING (line_key)
    QUALIFY row_number() OVER (PARTITION BY pole_id ORDER BY set_year NULLS FIRST) = 1
),

-- Nothing stood before a pole in the year that its line was built, unless a job says so.
seen_before AS (
    SELECT pole_id, first_poles.entry_id, sightings.year, sightings.source_id, sightings.row_number
    FROM first_poles
    INNER JOIN sightings USING (pole_id)
    WHERE NOT comes_after(sightings.year, sightings.day, set_year, set_on, NOT bad_news)
        AND coalesce(replaced_id = pole_id, sightings.year < set_year OR set_year > line_year)
    UNION ALL
    SELECT pole_id, tag_places.entry_id, sightings.year, sightings.source_id, sightings.row_number
    FROM tag_places
    ANTI JOIN first_poles USING (pole_id)
    INNER JOIN sightings USING (pole_id)
)

SELECT
    seen.pole_id,
    seen.entry_id,
    seen.year AS seen_year,
    seen.source_id,
    seen.row_number,
    places.entry_year,
    places.line_key,
    places.position,
    places.structure_type,
    places.pole_class
FROM (
    FROM seen_before
    QUALIFY row_number() OVER (PARTITION BY pole_id ORDER BY year, source_id, row_number) = 1
) AS seen
INNER JOIN first_poles AS places ON seen.entry_id = places.pole_id;
