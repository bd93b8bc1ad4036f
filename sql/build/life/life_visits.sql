-- One row per set of like visits: `poles` that were sound at `sound_age` were seen in `year`, and
-- some were `rejected`. These are core.life_intervals cut at each inspection. A `repeated` visit
-- follows one on record, whose findings are in `rating_code` and `strength_code`.
WITH looks AS (
    SELECT
        life_id,
        visits.inspection_year AS year,
        100 * strength_code(visits.remaining_strength_pct)::INTEGER + rating_code(visits.rating, visits.result) AS found
    FROM core.inspections AS visits
    INNER JOIN core.poles AS poles USING (life_id)
    WHERE visits.inspection_year <= poles.last_sound_year
    UNION ALL
    SELECT life_id, rejection_year, 999 FROM core.poles WHERE rejection_year IS NOT NULL
),

-- One number holds a look's pole, year and findings, so that one plain sort gives the look before.
in_turn AS (
    SELECT
        key // 10_000_000 AS life_id,
        (key % 10_000_000)::INTEGER AS look,
        CASE WHEN key_before // 10_000_000 = life_id THEN (key_before % 10_000_000)::INTEGER END AS earlier
    FROM (
        SELECT key, lag(key) OVER (ORDER BY key) AS key_before
        FROM (SELECT 10_000_000::BIGINT * life_id + 1000 * year + found AS key FROM looks)
    )
),

visits AS (
    SELECT
        poles.line_row,
        poles.install_year,
        greatest(poles.entry_year, poles.counted_until) AS entry_year,
        greatest(earlier // 1000, poles.counted_until) AS previous_year,
        look // 1000 AS year,
        poles.species,
        coalesce(poles.treatment_year <= previous_year, false) AS treated,
        if(earlier // 1000 = previous_year, earlier % 1000, 0) AS found,
        count(*)::DOUBLE AS poles,
        count(*) FILTER (look % 1000 = 999)::DOUBLE AS rejected
    FROM in_turn
    INNER JOIN core.pole_histories AS poles USING (life_id)
    GROUP BY ALL
    UNION ALL
    SELECT
        line_row, install_year, entry_year, nullif(previous_year, install_year), inspection_year,
        NULL, false, 0, sound + rejected, rejected
    FROM core.counted_visits
)

SELECT
    line_row,
    install_year,
    year,
    greatest(previous_year, entry_year) - install_year AS sound_age,
    greatest(year - install_year, (rejected > 0)::INTEGER) AS age,
    coalesce(previous_year >= entry_year, false) AS repeated,
    species,
    treated,
    (found % 100)::TINYINT AS rating_code,
    (found // 100)::TINYINT AS strength_code,
    if(year = install_year, rejected, poles) AS poles,
    rejected
FROM visits
WHERE age > sound_age AND visits.poles > 1e-9;
