-- One row per standing pole: the segment and the storm reach that it stands in.
-- A reach is the segments and anchors that begin within the same `storm_reach_km` of a line.
WITH poles AS (
    SELECT
        pole_row,
        poles.line_key,
        coalesce(poles.segment, -1 - poles.structure_row) AS segment,
        poles.placed_by = 'unknown' AS is_alone,
        strength.span_m / poles.poles_in_structure AS length_m
    FROM core.standing_poles AS poles
    INNER JOIN core.pole_strength AS strength USING (pole_row)
),

segments AS (
    SELECT line_key, segment, min(pole_row) AS segment_row, bool_or(is_alone) AS is_alone, sum(length_m) AS length_m
    FROM poles
    GROUP BY line_key, segment
),

stretches AS (
    SELECT
        *,
        CASE
            WHEN is_alone THEN -1 - segment_row
            ELSE floor(round(sum(length_m) OVER along - length_m, 3) / (1000 * $storm_reach_km))
        END AS stretch
    FROM segments
    WINDOW along AS (PARTITION BY line_key ORDER BY segment_row ROWS UNBOUNDED PRECEDING)
),

reaches AS (
    SELECT
        *,
        min(segment_row) OVER (PARTITION BY line_key, stretch) AS reach_row,
        min(segment_row) OVER (PARTITION BY line_key) AS line_row
    FROM stretches
)

SELECT pole_row, segment_row, reach_row, line_row
FROM poles
INNER JOIN reaches USING (line_key, segment)
ORDER BY pole_row;
