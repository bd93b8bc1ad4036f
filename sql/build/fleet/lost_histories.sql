-- One row per line with wood poles that were replaced while it was being inspected, but that no life
-- curve can use. Curves that lack them see only survivors, and so overstate life.
WITH of_unknown_age AS (
    SELECT line_key
    FROM core.poles
    SEMI JOIN (FROM core.pole_events WHERE event = 'replace') USING (life_id)
    WHERE install_year IS NULL AND material = 'wood' AND last_inspection_year IS NOT NULL
),

watched AS (
    SELECT line_key, min(first_inspection_year) AS first_year
    FROM core.poles
    ANTI JOIN core.counts USING (line_key)
    WHERE material = 'wood'
    GROUP BY line_key
),

placed AS (
    SELECT poles.life_id, poles.pole_id, poles.line_key, poles.install_year, poles.is_original, lives.position,
        watched.first_year, row_number() OVER (ORDER BY poles.line_key, lives.position, poles.life_id) AS place
    FROM core.poles AS poles
    INNER JOIN pole_lives AS lives USING (life_id)
    INNER JOIN watched ON poles.line_key = watched.line_key
),

-- A line that was built at once has no gaps for later poles to fill, though a stretch may be rebuilt.
-- The few oldest poles of a line that grew year by year are no such build.
builds AS (
    SELECT line_key, min(position) AS first_position, max(position) AS last_position
    FROM placed
    INNER JOIN (SELECT line_key, count(*) FILTER (is_original) AS originals FROM placed GROUP BY line_key) USING (line_key)
    WHERE install_year < first_year
    GROUP BY line_key, originals
    HAVING quantile_disc(install_year, 0.7) - quantile_disc(install_year, 0.05) < 5 AND count(*) >= originals / 4
),

-- Poles set since the first inspection, with no record of one before them.
newcomers AS (
    SELECT
        placed.line_key,
        placed.pole_id,
        placed.position BETWEEN first_position AND last_position AND count(*) OVER (
            PARTITION BY placed.line_key, placed.install_year ORDER BY placed.place RANGE BETWEEN 5 PRECEDING AND 5 FOLLOWING
        ) <= 5 AS fills_a_gap
    FROM placed
    LEFT JOIN builds USING (line_key)
    ANTI JOIN successions ON placed.pole_id = successions.new_id
    WHERE placed.is_original AND placed.install_year >= placed.first_year
),

-- Rejections of tags that no register has were those of the poles before some of the newcomers.
unregistered AS (
    SELECT count(DISTINCT pole_id) AS poles
    FROM core.current_inspections
    SEMI JOIN (FROM core.problems_across WHERE kind = 'inspections' AND rule = 'unknown_pole') USING (source_id, row_number)
    WHERE inspection_year <= $as_of_year AND (rating >= 4 OR result IN ('rejected', 'priority_rejected'))
),

lost AS (
    SELECT line_key FROM of_unknown_age
    UNION ALL
    SELECT line_key
    FROM newcomers, unregistered
    QUALIFY fills_a_gap OR row_number() OVER (ORDER BY fills_a_gap DESC, md5(pole_id)) <= unregistered.poles
)

SELECT line_key, count(*) AS poles
FROM lost
GROUP BY line_key
ORDER BY line_key;
