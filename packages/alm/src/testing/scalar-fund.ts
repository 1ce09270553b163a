// The savings fund once more, from docs/savings.md, sharing no code with the product: one path, plain numbers,
// each bond and model point on its own, and Hull-White in its textbook form.

const total = (items, of = (item) => item) => items.reduce((sum, item) => sum + of(item), 0);

function initialCurve({ maturities, rates }) {
  const points = [[0, 0], ...maturities.map((t, i) => [t, -t * Math.log(1 + rates[i])])];
  return (t) => {
    let i = 1;
    while (i < points.length - 1 && points[i][0] < t) i++;
    const [[t0, y0], [t1, y1]] = [points[i - 1], points[i]];
    return Math.exp(y0 + ((y1 - y0) * (t - t0)) / (t1 - t0));
  };
}

/** The market at each year end. Without a stress, the first year is risk-neutral too. */
function markets(model, stress, shocks) {
  const today = initialCurve(model.curve);
  const start = stress ? 1 : 0;
  const shift = (m) => (stress?.rateLevel ?? 0) + ((stress?.rateSlope ?? 0) * (Math.min(m, 20) - 10)) / 10;
  const curve = (m) => (today(start + m) / today(start)) * Math.exp(-m * shift(m));

  const settings = model.riskNeutral;
  const a = settings.meanReversion;
  const [sigma, equityVol, propertyVol] = [
    settings.rateVolatility,
    settings.equityVolatility,
    settings.propertyVolatility,
  ].map((volatility) => volatility * (stress?.volatility ?? 1));
  const B = (t) => (1 - Math.exp(-a * t)) / a;
  const V = (t) => (sigma / a) ** 2 * (t - 2 * B(t) + (1 - Math.exp(-2 * a * t)) / (2 * a));
  const covarianceOfIntegralAndW = (sigma * (1 - B(1))) / a;
  const [re, rp, ep] = [
    settings.rateEquityCorrelation,
    settings.ratePropertyCorrelation,
    settings.equityPropertyCorrelation,
  ];
  const propertyOnEquity = (ep - re * rp) / Math.sqrt(1 - re * re);

  const years = stress
    ? [
        {
          deflator: today(1),
          price: curve,
          equity: stress.equity ?? 1 / today(1),
          property: stress.property ?? 1 / today(1),
        },
      ]
    : [];
  let [x, integral, lastDeflator] = [0, 0, today(start)];
  for (let t = 1; t <= model.horizon - start; t++) {
    const [w, z, e, p] = shocks.slice(4 * (start + t - 1));
    const step = x * B(1) + covarianceOfIntegralAndW * w + Math.sqrt(V(1) - covarianceOfIntegralAndW ** 2) * z;
    x += sigma * w - a * step;
    integral += step;
    const now = x;
    const deflator = today(start) * curve(t) * Math.exp(-integral - V(t) / 2);
    const growth = (volatility, driver) =>
      (lastDeflator / deflator) * Math.exp(volatility * driver - volatility ** 2 / 2);
    years.push({
      deflator,
      price: (m) => (curve(t + m) / curve(t)) * Math.exp((V(m) - V(t + m) + V(t)) / 2 - B(m) * now),
      equity: growth(equityVol, re * w + Math.sqrt(1 - re * re) * e),
      property: growth(propertyVol, rp * w + propertyOnEquity * e + Math.sqrt(1 - rp * rp - propertyOnEquity ** 2) * p),
    });
    lastDeflator = deflator;
  }
  return { today, years };
}

function bondPrice(bond, price, spread = bond.spread) {
  let value = 0;
  for (let m = 1; m <= bond.left; m++)
    value += (bond.coupon + (m === bond.left ? 1 : 0)) * price(m) * Math.exp(-spread * m);
  return bond.nominal * value;
}

function extraLapses(gap, { alpha, beta, gamma, delta, max, min }) {
  if (gap < alpha) return max;
  if (gap < beta) return (max * (gap - beta)) / (alpha - beta);
  if (gap < gamma) return 0;
  return gap < delta ? (min * (gap - gamma)) / (delta - gamma) : min;
}

/** The accounts of each year until the fund is wound up. */
export function scalarFund(model, stress, shocks) {
  const { today, years } = markets(model, stress, shocks);
  const { marketTerm, targetSpread, financialShare, technicalShare, interestOnExits = true } = model.crediting;
  let bonds = model.bonds.map((bond) => ({ ...bond, left: Math.max(1, Math.round(bond.maturity)) }));
  const [equity, property] = [{ ...model.equity }, { ...model.property }];
  const points = model.modelPoints.map((point) => ({ ...point, extraLapses: 0 }));
  const ppe = Array.from({ length: 8 }, (_, i) => model.profitSharingReserve[i] ?? 0);
  let { cash, capitalisationReserve } = model;
  let cashRate = 1 / today(1) - 1;
  const bookAssets = () => total([...bonds, equity, property], (line) => line.bookValue) + cash;
  const openingReserves = total(points, (point) => point.reserve);
  const shareCapital = bookAssets() - openingReserves - total(ppe) - capitalisationReserve;
  const openingBonds = total(bonds, (bond) => bondPrice(bond, today));
  const openingAssets = openingBonds + equity.marketValue + property.marketValue + cash;
  const allocation = model.allocation ?? {
    bonds: openingBonds / openingAssets,
    equity: equity.marketValue / openingAssets,
    property: property.marketValue / openingAssets,
  };

  const accounts = [];
  for (const [t, market] of years.entries()) {
    const reserves = total(points, (point) => point.reserve);
    const invested = reserves + total(ppe) + Math.max(0, shareCapital + capitalisationReserve);
    const provisions = reserves + total(ppe);
    const terms = Array.from({ length: marketTerm }, (_, i) => i + 1);
    const marketRate = (1 - market.price(marketTerm)) / total(terms, market.price);

    let income = cash * cashRate;
    cash += income;
    cashRate = 1 / market.price(1) - 1;
    for (const bond of bonds) {
      const before = bond.bookValue;
      const survival = Math.exp(-bond.spread);
      bond.bookValue = survival * (before + (bond.nominal - before) / bond.left);
      bond.nominal *= survival;
      income += bond.nominal * bond.coupon + bond.bookValue - before;
      cash += bond.nominal * (bond.coupon + (bond.left === 1 ? 1 : 0));
      bond.left--;
      if (t === 0) bond.spread *= stress?.spread ?? 1;
    }
    bonds = bonds.filter((bond) => bond.left > 0);
    for (const [holding, growth] of [
      [equity, market.equity],
      [property, market.property],
    ]) {
      const paid = holding.marketValue * growth * holding.incomeYield;
      holding.marketValue = holding.marketValue * growth - paid;
      income += paid;
      cash += paid;
    }

    const unitCosts = total(points, (p) => p.count * p.unitCost) * (1 + model.expenseInflation) ** (t + 1);
    const expenses = (unitCosts + reserves * (model.expenseRate ?? 0)) * (stress?.expense ?? 1);
    cash -= expenses;
    for (const point of points) {
      const { firstAge, qx } = model.mortalityTables[point.mortalityTable];
      const { rates } = model.lapseTables[point.lapseTable];
      const q = qx[point.age + t - firstAge] ?? 1;
      const lapse = (rates[point.seniority + t] ?? rates.at(-1)) * (stress?.lapse ?? 1) + point.extraLapses;
      point.dying = q === 1 ? 1 : Math.min(1, q * (stress?.mortality ?? 1));
      point.maturing = point.term === t + 1 ? 1 - point.dying : 0;
      point.lapsing = (1 - point.dying - point.maturing) * Math.min(1, Math.max(0, lapse));
      point.leaving = point.dying + point.maturing + point.lapsing;
      point.guarantee = t >= point.guaranteeTerm ? 0 : point.guaranteedRate;
      const aim = marketRate + targetSpread;
      const byContract = point.profitSharingRate * aim - point.fee;
      point.target = Math.max(point.guarantee, model.crediting.target === 'servedRate' ? aim : byContract);
      point.forfeiting = interestOnExits ? 0 : point.dying + point.lapsing;
      point.earning = point.reserve * (1 - point.forfeiting);
      cash -= point.reserve * (point.leaving + point.guarantee * (point.leaving - point.forfeiting));
    }

    const bondValue = () => total(bonds, (bond) => bondPrice(bond, market.price));
    const marketAssets = () => bondValue() + equity.marketValue + property.marketValue + cash;
    const toInvest = Math.max(0, marketAssets());
    const bondsToBuy = toInvest * allocation.bonds - bondValue();
    const shareSold = Math.max(0, -bondsToBuy) / bondValue();
    cash -= bondsToBuy;
    if (bondsToBuy >= 0)
      bonds.push({ nominal: bondsToBuy, bookValue: bondsToBuy, coupon: marketRate, spread: 0, left: marketTerm });
    else {
      for (const bond of bonds) {
        capitalisationReserve += shareSold * (bondPrice(bond, market.price) - bond.bookValue);
        bond.nominal *= 1 - shareSold;
        bond.bookValue *= 1 - shareSold;
      }
    }
    if (capitalisationReserve < 0) [income, capitalisationReserve] = [income + capitalisationReserve, 0];
    for (const [holding, share] of [
      [equity, allocation.equity],
      [property, allocation.property],
    ]) {
      const toBuy = toInvest * share - holding.marketValue;
      const bookChange = toBuy >= 0 ? toBuy : (toBuy * holding.bookValue) / holding.marketValue;
      income += bookChange - toBuy;
      holding.bookValue += bookChange;
      holding.marketValue += toBuy;
      cash -= toBuy;
    }

    const fees = total(points, (point) => point.reserve * point.fee);
    const participating = total(points, (point) => point.reserve * point.profitSharingRate);
    const owed = (financial) =>
      Math.max(
        0,
        (participating * financial) / invested - fees,
        (financialShare * provisions * financial) / invested + technicalShare * Math.max(0, fees - expenses) - fees,
      );
    const guaranteed = total(points, (point) => point.earning * point.guarantee);
    const target = total(points, (point) => point.earning * point.target);
    const earning = total(points, (point) => point.earning);
    const nobodyEarns = earning <= 1e-9 * openingReserves;
    let released = ppe.pop();
    for (let age = 6; age >= 0; age--) {
      const drawn = Math.min(ppe[age], Math.max(0, target - owed(income) - released));
      ppe[age] -= drawn;
      released += drawn;
    }
    const shareOfGains = Math.max(participating, financialShare * provisions) / invested;
    let gainsForCrediting = 0;
    if (owed(income) + released < target - 1e-12 * reserves && shareOfGains > 0) {
      let enough = Math.max(0, equity.marketValue - equity.bookValue);
      for (let i = 0; i < 80; i++) {
        const middle = (gainsForCrediting + enough) / 2;
        if (owed(income + middle) + released < target) gainsForCrediting = middle;
        else enough = middle;
      }
      equity.bookValue += gainsForCrediting;
      income += gainsForCrediting;
    }
    const available = owed(income) + released;
    const credited = Math.max(guaranteed, nobodyEarns ? 0 : released, Math.min(available, target));
    ppe.unshift(Math.max(0, available - credited));

    const paid = { deaths: 0, maturities: 0, lapses: 0 };
    for (const point of points) {
      const rate =
        credited >= target
          ? point.target + (nobodyEarns ? 0 : (credited - target) / earning)
          : point.guarantee + ((point.target - point.guarantee) * (credited - guaranteed)) / (target - guaranteed);
      cash -= point.reserve * (rate - point.guarantee) * (point.leaving - point.forfeiting);
      const onExit = point.reserve * (interestOnExits ? 1 + rate : 1);
      point.reserve *= 1 + rate;
      paid.deaths += onExit * point.dying;
      paid.maturities += point.reserve * point.maturing;
      paid.lapses += onExit * point.lapsing;
      point.reserve *= 1 - point.leaving;
      point.count *= 1 - point.leaving;
      point.extraLapses = extraLapses(rate - marketRate - model.dynamicLapses.expectedSpread, model.dynamicLapses);
    }

    // The profit is whatever would otherwise stay in the balance sheet.
    const closingReserves = total(points, (point) => point.reserve);
    const profit = bookAssets() - closingReserves - total(ppe) - capitalisationReserve - shareCapital;
    cash -= profit;
    const year = {
      deflator: market.deflator,
      marketRate,
      financialIncome: income,
      gainsForCrediting,
      credited,
      expenses,
      ...paid,
      liquidation: 0,
      tax: model.taxRate * Math.max(0, profit),
      shareholders: profit - model.taxRate * Math.max(0, profit),
      reserves: closingReserves,
      ppe: total(ppe),
      capitalisationReserve,
      bookAssets: bookAssets(),
      marketAssets: marketAssets(),
    };
    accounts.push(year);
    if (t + 1 < model.horizon && closingReserves > 1e-9 * openingReserves) continue;

    const gains = marketAssets() - bookAssets();
    const theirs = shareOfGains * Math.max(0, gains);
    const tax = model.taxRate * Math.max(0, gains - theirs);
    year.liquidation = closingReserves + total(ppe) + theirs;
    year.tax += tax;
    year.shareholders += shareCapital + capitalisationReserve + gains - theirs - tax;
    break;
  }
  return accounts;
}
