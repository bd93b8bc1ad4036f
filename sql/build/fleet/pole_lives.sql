-- One row per pole that had been set by the year of the run. A tag has several rows when a
-- replacement kept it; `life_id` tells them apart, and `span` says which events are whose.
WITH lives AS (
    SELECT * REPLACE (if(install_year > $as_of_year, set_year, install_year) AS install_year), false AS implied
    FROM recorded_poles
    WHERE coalesce(set_year, 0) <= $as_of_year
    UNION ALL BY NAME
    SELECT * EXCLUDE (seen_year), true AS implied FROM earlier_poles LEFT JOIN build_years USING (pole_id)
),

ordered AS (
    SELECT
        (row_number() OVER in_order)::INTEGER AS life_id,
        *,
        coalesce(lag(pole_id) OVER in_order = pole_id, false) AS inherited_tag,
        if(
            lead(pole_id) OVER in_order = pole_id,
            lead({source_id: source_id, row_number: row_number, year: set_year, day: set_on}) OVER in_order,
            NULL
        ) AS successor
    FROM lives
    WINDOW in_order AS (ORDER BY pole_id, implied DESC, set_year NULLS FIRST, install_year)
)

SELECT
    * EXCLUDE (successor),
    successor.source_id AS next_source_id,
    successor.row_number AS next_row_number,
    {
        from_year: if(inherited_tag, set_year, NULL),
        from_day: set_on,
        until_year: successor.year,
        until_day: successor.day
    } AS span
FROM ordered;
