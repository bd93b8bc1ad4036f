-- One row per standing pole with findings that still stand: the worst of them, and since when it has
-- been rejected or weak. Wood does not heal, so a finding stands until a later visit retests it, by
-- a method at least as good and on evidence at least as good. Within one year a verdict alone
-- retests nothing. A trussed pole has no findings unless it has been rejected since.
WITH pairs AS (
    SELECT
        earlier.visit_id,
        later.rejected,
        later.weak,
        later.depth >= earlier.depth
        AND later.proof >= greatest(earlier.evidence, (later.inspection_year = earlier.inspection_year)::INTEGER) AS retests,
        -- Worse news outdates a good measurement, even if it brings no figure of its own.
        later.severity > earlier.severity AND NOT earlier.weak AND NOT earlier.rejected
        AND (later.rejected OR later.depth >= earlier.depth) AS worsens
    FROM findings AS earlier
    INNER JOIN findings AS later USING (life_id)
    WHERE comes_after(later.inspection_year, later.inspected_on, earlier.inspection_year, earlier.inspected_on, false)
),

answers AS (
    SELECT
        visit_id,
        bool_or(retests AND NOT rejected) AS passed_since,
        bool_or(retests AND NOT rejected AND NOT weak) AS strong_since
    FROM pairs
    WHERE retests OR worsens
    GROUP BY visit_id
),

judged AS (
    SELECT
        findings.*,
        answers.visit_id IS NULL AS stands,
        rejected AND passed_since IS NOT true AS still_rejected,
        weak AND strong_since IS NOT true AS still_weak
    FROM findings
    LEFT JOIN answers USING (visit_id)
),

conditions AS (
    SELECT
        life_id,
        max(rating) FILTER (stands) AS rating,
        arg_max(result, list_position(['sound', 'decayed', 'rejected', 'priority_rejected'], result)) FILTER (stands) AS result,
        coalesce(bool_and(restorable) FILTER (stands), bool_and(restorable) FILTER (still_rejected)) AS restorable,
        min(remaining_strength_pct) FILTER (stands) AS remaining_strength_pct,
        min(effective_circumference_mm) FILTER (stands) AS effective_circumference_mm,
        min(shell_thickness_mm) FILTER (stands) AS shell_thickness_mm,
        min(inspection_year) FILTER (still_rejected) AS rejected_since_year,
        min(inspection_year) FILTER (still_rejected AND severity = 5) AS priority_since_year,
        min(inspection_year) FILTER (still_weak) AS weak_since_year,
        arg_max(inspection_year, (evidence = 2, severity, inspection_year)) FILTER (stands) AS measured_year
    FROM judged
    WHERE stands OR still_rejected OR still_weak
    GROUP BY life_id
)

FROM conditions
WHERE rejected_since_year IS NOT NULL
    OR life_id NOT IN (SELECT life_id FROM core.pole_events WHERE event = 'reinforce');
