-- One row per standing pole, numbered from 0 along each line, with its structure and segment.
--
-- Up to four poles at one position are one structure. A line with no positions at all is taken in
-- the order of its tags. Any other pole has no known neighbours, and so no segment.
WITH placed AS (
    SELECT
        poles.life_id,
        poles.pole_id,
        lives.entry_id,
        poles.line_key,
        lines.is_stand_in,
        lives.structure_type,
        lives.position
    FROM core.poles AS poles
    INNER JOIN core.lines AS lines USING (line_key)
    INNER JOIN pole_lives AS lives USING (life_id)
    WHERE poles.standing
),

crowded AS (
    SELECT line_key, position, true AS is_crowded FROM placed GROUP BY line_key, position HAVING count(*) > 4
),

standing AS (
    SELECT placed.* REPLACE (if(is_stand_in OR is_crowded, NULL, placed.position) AS position)
    FROM placed
    LEFT JOIN crowded USING (line_key, position)
),

line_order AS (
    SELECT line_key, count(position) > 0 AS has_positions FROM standing GROUP BY line_key
),

ordered AS (
    SELECT
        life_id,
        line_key,
        position,
        structure_type,
        CASE
            WHEN position IS NOT NULL THEN 'position'
            WHEN NOT is_stand_in AND NOT has_positions THEN 'tag order'
            ELSE 'unknown'
        END AS placed_by,
        row_number() OVER (ORDER BY line_key, position NULLS LAST, length(entry_id), entry_id, pole_id) - 1 AS pole_row
    FROM standing
    INNER JOIN line_order USING (line_key)
),

structures AS (
    SELECT
        line_key,
        placed_by,
        min(pole_row) AS first_row,
        count(*) AS poles_in_structure,
        coalesce(bool_or(structure_type = 'anchor'), false) AS is_anchor
    FROM ordered
    GROUP BY line_key, placed_by, position, CASE WHEN position IS NULL THEN pole_row END
),

segment_starts AS (
    SELECT
        *,
        row_number() OVER (ORDER BY first_row) - 1 AS structure_row,
        NOT is_anchor AND (
            lag(is_anchor) OVER (ORDER BY first_row)
            OR line_key IS DISTINCT FROM lag(line_key) OVER (ORDER BY first_row)
        ) AS starts_segment
    FROM structures
),

segments AS (
    SELECT
        *,
        CASE
            WHEN NOT is_anchor AND placed_by <> 'unknown'
                THEN sum(starts_segment::INTEGER) OVER (PARTITION BY line_key ORDER BY first_row)
        END AS segment,
        unnest(range(first_row, first_row + poles_in_structure)) AS pole_row
    FROM segment_starts
)

SELECT
    ordered.life_id,
    pole_row::INTEGER AS pole_row,
    segments.structure_row::INTEGER AS structure_row,
    segments.poles_in_structure::INTEGER AS poles_in_structure,
    segments.segment::INTEGER AS segment,
    segments.is_anchor,
    ordered.placed_by
FROM ordered
INNER JOIN segments USING (pole_row);
