-- One row per year of the age profile that is taken to stand for "not known".
SELECT install_year, sum(poles)::BIGINT AS poles
FROM core.profile_rows
WHERE is_placeholder
GROUP BY install_year
ORDER BY install_year;
