-- One row per standing pole, in order: its round of inspection and its commitments, in years from now.
-- A line's few poles that fall due after its main round are inspected with that round. So are those
-- with a truss or a rejection, which inspectors pass over and which have deadlines of their own. A
-- round of more than twice $section_poles is cut into sections, which can be inspected in different years.
WITH poles AS (
    SELECT
        pole_row,
        lines.line_row,
        life.next_inspection_year,
        life.cycle_years,
        rejected OR reinforced_year IS NOT NULL AS is_judged
    FROM core.standing_poles
    INNER JOIN core.pole_life AS life USING (pole_row)
    INNER JOIN core.life_lines AS lines USING (line_key)
),

turns AS (
    SELECT
        line_row,
        next_inspection_year,
        CASE
            WHEN bool_and(is_judged) THEN first(next_inspection_year) OVER by_size
            WHEN 2 * count(*) < first(count(*)) OVER by_size
                THEN least(next_inspection_year, first(next_inspection_year) OVER by_size)
            ELSE next_inspection_year
        END AS due_year
    FROM poles
    GROUP BY line_row, next_inspection_year
    WINDOW by_size AS (PARTITION BY line_row ORDER BY count(*) DESC, next_inspection_year)
),

sections AS (
    SELECT
        poles.*,
        turns.due_year,
        (row_number() OVER (PARTITION BY line_row, due_year ORDER BY pole_row) - 1)
        * greatest(count(*) OVER (PARTITION BY line_row, due_year) // $section_poles, 1)
        // count(*) OVER (PARTITION BY line_row, due_year) AS section
    FROM poles
    INNER JOIN turns USING (line_row, next_inspection_year)
)

SELECT
    sections.line_row::BIGINT AS line,
    dense_rank() OVER (ORDER BY sections.line_row, sections.due_year, sections.section) - 1 AS round,
    greatest(sections.due_year - $as_of_year, 1)::BIGINT AS due,
    sections.cycle_years::BIGINT AS cycle,
    coalesce(poles.do_in_year - $as_of_year, $never)::BIGINT AS "committed",
    coalesce(poles.not_before_year - $as_of_year, 1)::BIGINT AS not_before,
    coalesce(poles.retire_year - $as_of_year, $never)::BIGINT AS retire,
    poles.treatment_year IS NOT NULL AS treated,
    poles.material = 'wood' AS is_wood,
    poles.material = 'wood' AND NOT strength.overloaded
    AND coalesce(strength.required_strength, 0) <= $reinforced_strength AS takes_truss,
    methods.share_found
FROM sections
INNER JOIN core.standing_poles AS poles USING (pole_row)
INNER JOIN core.pole_strength AS strength USING (pole_row)
LEFT JOIN methods ON poles.method = methods.method
ORDER BY pole_row;
