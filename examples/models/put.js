// An insurer holds cash and has sold a put, as plain functions. Each gives the present value on one secondary scenario.
export const parameters = { cash: 30, spot: 100, strike: 100, maturity: 10, rate: 0.02, drift: 0.05, volatility: 0.2 };

export default function put({ cash, spot, strike, maturity, rate, drift, volatility }) {
  const growth = (mean, years, normal) =>
    Math.exp((mean - volatility ** 2 / 2) * years + volatility * Math.sqrt(years) * normal);
  const claim = (stock, years, normal) =>
    Math.exp(-rate * years) * Math.max(strike - stock * growth(rate, years, normal), 0);
  return {
    factors: ['equity'],
    normals: 1,
    discountFactor: Math.exp(-rate),
    atOneYear: ({ equity }, [normal]) =>
      cash * Math.exp(rate) - claim(spot * growth(drift, 1, equity), maturity - 1, normal),
    today: (_stress, [normal]) => cash - claim(spot, maturity, normal),
  };
}
