-- The ten largest inspections that the request has next year, for printing.
SELECT line, poles, if(treat, 'yes', 'no') AS treat, cost
FROM inspection_schedule
WHERE year = (SELECT arg_max(as_of_year, run_id) + 1 FROM runs)
ORDER BY poles DESC, line
LIMIT 10;
