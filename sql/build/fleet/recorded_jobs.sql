-- One row per job that the work records show as done by the year of the run.
-- Rows for one pole, action and year are one job: two files often date it differently. If the pole
-- fell between two replacements, the job is dated by the second, which set the pole that stands.
WITH done AS (
    SELECT
        * REPLACE (
            split_part(action, '_with_', 1) AS action,
            coalesce(nullif(split_part(action, '_with_', 2), ''), material) AS material,
            nullif(new_pole_id, pole_id) AS new_pole_id
        )
    FROM core.admitted_work
    WHERE work_year <= $as_of_year AND action <> 'not_done' AND job_status IS DISTINCT FROM 'not_done'
),

falls AS (
    SELECT pole_id, failure_year AS work_year, min(failed_on) AS fell_on
    FROM core.admitted_failures
    WHERE coalesce(poles_down, 1) > 0
    GROUP BY pole_id, failure_year
)

SELECT
    pole_id,
    work_year AS year,
    coalesce(min(done_on) FILTER (action = 'replace' AND done_on >= fell_on), min(done_on)) AS done_on,
    action,
    min(new_pole_id) FILTER (action = 'replace') AS new_pole_id,
    min(material) AS material,
    min(pole_class) AS pole_class,
    first(cost ORDER BY cost IS NULL, done_on DESC, cost DESC) AS cost,
    first(source_id ORDER BY cost IS NULL, done_on DESC, cost DESC) AS source_id,
    first(row_number ORDER BY cost IS NULL, done_on DESC, cost DESC) AS row_number
FROM done
LEFT JOIN falls USING (pole_id, work_year)
GROUP BY pole_id, work_year, action;
