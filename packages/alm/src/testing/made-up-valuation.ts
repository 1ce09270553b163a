export function madeUpValuation(scale = 1, ownFunds = 100) {
  const amounts = (values) => Object.fromEntries(Object.entries(values).map(([key, value]) => [key, value * scale]));
  const years = Array.from({ length: 40 }, (_, i) => i + 1);
  return {
    ...amounts({ bonds: 900, equity: 160, property: 90, cash: 50, bestEstimate: 1179.5 - ownFunds, tax: 20 }),
    ...amounts({
      netAssets: ownFunds - 30,
      valueInForce: 30,
      costOfOptions: 14,
      leakage: 0.5,
      leakageStandardError: 0.4,
      draws: 2500,
    }),
    cashFlows: years.map((year) => {
      const left = 1000 * 0.93 ** year;
      const flows = {
        deaths: 0.03 * left,
        maturities: year % 8 ? 0 : 0.04 * left,
        lapses: 0.06 * left,
        expenses: 0.004 * left,
      };
      return {
        year,
        ...amounts({
          ...flows,
          liquidation: year < 40 ? 0 : left,
          tax: 0.002 * left,
          shareholders: 0.005 * left,
          reserves: left,
        }),
      };
    }),
    martingales: ['deflator', 'bond', 'equity', 'property'].flatMap((asset, i) =>
      years.map((year) => ({ asset, year, mean: 1 + 0.002 * Math.sin(year / 7 + i), standardError: 0.0015 })),
    ),
  };
}
