-- One row per visit that judged a pole, up to the year of the run, tied to the pole that stood then.
-- `method_code` is the most searching method that the words name. Contractors' codes start with a
-- letter for it: V, B or R, P, and T or X, as a pole is dug out to be treated.
WITH methods AS (
    SELECT
        method,
        trim(regexp_replace(lower(method), '\b(no|not|non|without|unable to|cannot)[ -]*\w+|[^a-z]+', ' ', 'g')) AS words,
        CASE
            WHEN regexp_matches(words, 'partial|^p[dx]?$') THEN 'partial_excavation'
            WHEN regexp_matches(words, 'excavat|\bdig|\bdug|external treat|^(t[dx]?|x)$') THEN 'full_excavation'
            WHEN regexp_matches(words, 'selective') THEN 'selective_bore'
            WHEN regexp_matches(words, '\bbor(e|ing)|drill|resist|intrusive|^([br][dx]?|s ?b)$') THEN 'sound_and_bore'
            WHEN regexp_matches(words, 'sound|hammer') THEN 'sound'
            WHEN regexp_matches(words, 'visual|patrol|drone|aerial|helicopter|(drive|walk) ?by|^v[dx]?$') THEN 'visual'
        END AS method_code
    FROM (SELECT DISTINCT method FROM visits)
),

-- Made first, or DuckDB would look the few methods up among all the visits.
coded AS MATERIALIZED (
    SELECT visits.*, methods.method_code FROM visits LEFT JOIN methods USING (method)
)

SELECT lives.life_id, visits.* EXCLUDE (pole_id)
FROM coded AS visits
INNER JOIN pole_lives AS lives USING (pole_id)
WHERE falls_in(lives.span, visits.inspection_year, visits.inspected_on, visits.rejected);
