-- One row: whether a run as of an earlier year came before $run_id, and what kind of run that is.
SELECT
    coalesce(min(as_of_year) FILTER (run_id < $run_id) < max(as_of_year) FILTER (run_id = $run_id), false) AS has_past,
    max(run_id) = $run_id AS is_latest,
    bool_or(run_id = $run_id AND chosen_settings IS NULL) AS is_first_release
FROM raw.runs;
