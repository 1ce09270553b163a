// Against Example_1 of the Open Source Risk Engine: a 20-year swap, and the swaptions on what is left of it.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { shared, withoutShared } from '../../../test/support/shared.ts';
import { Book } from './book/book.ts';
import { cashFlowsOf } from './book/statements.ts';
import { pointsIn, profileIn, requestOf, runSettings } from './testing/run.ts';

const fileOf = (name) => shared(`data/ore/Legacy/Example_1/ExpectedOutput/${name}.csv`);

function rowsOf(name) {
  const [header, ...rows] = readFileSync(fileOf(name), 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  return rows.map((cells) => Object.fromEntries(header.map((key, i) => [key, cells[i]])));
}

const curveOf = (discountFactor) => ({ discountFactors: { file: fileOf('curves'), columns: { discountFactor } } });
const market = { asOf: '2016-02-05', currency: 'EUR', curve: curveOf('EUR-EURIBOR-6M') };
const terms = {
  side: 'receiveFixed',
  notional: 1e7,
  fixedRate: 0.02,
  maturityDate: '2036-03-01',
  paymentsPerYear: 1,
  floatingPaymentsPerYear: 2,
  calendar: 'TARGET',
};
const trades = [{ id: 'a', type: 'swap', ...terms, startDate: '2016-03-01', fixingDays: 2 }];

describe.skipIf(withoutShared)('ORE', () => {
  test('the swap has its cash flows', async () => {
    const book = new Book(await requestOf({ market, trades }));
    const [ours, theirs] = [cashFlowsOf(book), rowsOf('flows')];
    expect(ours.map(({ time }) => book.today.clock.dateAt(time))).toEqual(theirs.map(({ PayDate }) => PayDate));
    const gaps = ours.map(({ amount }, i) => Math.abs(amount - theirs[i].Amount));
    expect(Math.max(...gaps.slice(0, 20))).toBeLessThan(1e-3);
    // Its curve is published by month, and interpolated here: 0.01 bp of the notional.
    expect(Math.max(...gaps)).toBeLessThan(10);
  });

  test('the swap has its value, within 0.1 bp of the notional', async () => {
    const { markToMarket } = profileIn(await runSettings({ paths: 2, times: [0], market, trades }), 'a');
    expect(Math.abs(markToMarket - rowsOf('npv')[0].NPV)).toBeLessThan(100);
  });

  test('with the volatility fitted to its swaptions, discounted EE is their price within 2%', async () => {
    const swaptions = rowsOf('swaption_npv').map(({ Maturity, NPV }) => ({
      ...terms,
      startDate: Maturity,
      price: Number(NPV),
    }));
    const dates = rowsOf('flows')
      .slice(0, 19)
      .map(({ PayDate }) => PayDate);
    const hullWhite = { meanReversion: 0.03, swaptions };
    const result = await runSettings({
      paths: 200_000,
      measure: 'riskNeutral',
      dates,
      market: { ...market, hullWhite },
      trades,
    });
    const gaps = pointsIn(result, 'a').map(({ discountedEe }, i) => Math.abs(discountedEe / swaptions[i].price - 1));
    expect(gaps).toHaveLength(19);
    expect(Math.max(...gaps)).toBeLessThan(0.02);
  });
});
