import { addMonths, dateOf, dateText } from '@tailgrid/market/dates';

export const [RATE, MEAN_REVERSION, SIGMA] = [0.03, 0.05, 0.01];
const market = { curve: { flatZeroRate: RATE }, hullWhite: { meanReversion: MEAN_REVERSION, sigma: SIGMA } };

const datesOver = (years) => Array.from({ length: 80 }, (_, i) => ((i + 1) * years) / 80);

export function oneSwap(maturity, paths) {
  const swap = {
    id: 'a',
    type: 'swap',
    side: 'payFixed',
    notional: 1e6,
    fixedRate: 0.03,
    maturity,
    paymentsPerYear: 2,
  };
  return { study: 'exposure', paths, times: datesOver(maturity), market, trades: [swap] };
}

/** Swaps of 2 to 20 years that start on any day of the coming half year, so that few of a set's dates coincide. */
export function thousandSwaps() {
  const asOf = '2025-12-31';
  const trades = Array.from({ length: 1000 }, (_, i) => {
    const start = dateOf(asOf) + 7 + ((i * 37) % 181);
    return {
      id: `swap ${i}`,
      type: 'swap',
      nettingSet: `set ${i % 50}`,
      counterparty: `counterparty ${i % 50}`,
      side: (i * 7) % 3 === 0 ? 'receiveFixed' : 'payFixed',
      notional: 1e6 * (1 + (i % 13)),
      fixedRate: 0.02 + (i % 21) / 1000,
      startDate: dateText(start),
      maturityDate: dateText(addMonths(start, 12 * (2 + ((i * 11) % 19)))),
      paymentsPerYear: 1,
      floatingPaymentsPerYear: 2,
      calendar: 'TARGET',
      fixingDays: 2,
    };
  });
  return {
    study: 'exposure',
    paths: 10_000,
    times: datesOver(20),
    perTrade: false,
    market: { ...market, asOf },
    trades,
  };
}
