// The request by year, with its range.
function drawRequest(scope) {
  if (!byId("request-years")) return;
  const years = rowsIn("budget_request", scope);
  const bars = (name, color, value) => years.some(value) && { name, color, type: "bar", stack: "cost", barMaxWidth: 40, data: years.map(value) };
  const whisker = { type: "bar", stack: "range", xAxisIndex: 1, barWidth: 1.5, silent: true, z: 6 };
  const byYear = (more) => axis("", null, { type: "category", data: years.map((row) => row.year), splitLine: { show: false }, ...more });
  const forecast = new Map(rowsIn("budget_forecast", scope).map((row) => [row.year, row.cost]));
  const describe = (year) => years.filter((row) => row.year === year).flatMap((row) => [
    `${year}: ${money(row.cost)}`,
    `90% range: ${between(row.cost_low, row.cost_high, money)}`,
    `Capital ${money(row.capital_cost)}, operating ${money(row.operating_cost)}`,
  ]);
  draw("request-years", {
    xAxis: [byYear(), byYear({ show: false })],
    yAxis: axis("", shortMoney),
    tooltip: alongX(describe),
    series: [
      bars("Capital", COLOUR.blue, (row) => row.capital_cost - row.catch_up_cost),
      bars("Catch-up", COLOUR.orange, (row) => row.catch_up_cost),
      bars("Operating", "#86b5dc", (row) => row.operating_cost),
      { ...whisker, color: "transparent", data: years.map((row) => row.cost_low) },
      { ...whisker, name: "90% range", color: COLOUR.ink, data: years.map((row) => row.cost_high - row.cost_low) },
      forecast.size > 0 && curve("Forecast, new poles only", years.map((row) => forecast.get(row.year) ?? null), COLOUR.grey, 1.5, DASHES[1]),
    ],
  }, { scope });
  byId("request-table").replaceChildren(...numberTable(
    `Year by year · ${scopeName(scope)}`,
    ["Year", "Capital", "Operating", "Request", "90% range", "Inspected", "New poles", "Trusses", "Overdue", "Storm loss"],
    years.map((row) => [
      String(row.year), money(row.capital_cost), money(row.operating_cost), money(row.cost), between(row.cost_low, row.cost_high, shortMoney),
      ...[row.poles_inspected, row.poles_replaced, row.poles_reinforced, row.poles_overdue].map((poles) => number(poles)),
      row.expected_loss ? money(row.expected_loss) : "–",
    ]),
  ));
}

onScope(drawRequest);
