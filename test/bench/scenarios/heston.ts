import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { calibrateVolatility, smileOf, startFor, volatilityPricer } from '@tailgrid/market/equity';
import { scenarios } from '@tailgrid/scenarios';
import { scenariosReader } from '@tailgrid/scenarios/files';
import { openSettings } from '@tailgrid/tables';
import { swaptionMarket } from '../../support/swaption-market.ts';

/** Both sides start from one point and minimise errors in volatility. Ours is timed from cold. */
export function hestonCalibration(folder, selection) {
  const settings = openSettings({
    curve: swaptionMarket(folder).curve,
    rates: { model: 'hull-white', meanReversion: 0, sigma: 0 },
    equity: {
      model: 'heston',
      dividend: { yield: 0.03 },
      options: { file: join(folder, 'eur_20250210.csv'), ...selection },
    },
  });
  const { curve, economy } = scenarios.request.decode(scenariosReader.read(settings));
  const { equity } = economy.assets;
  const { quotes } = smileOf(equity, equity.options, curve);
  const before = process.cpuUsage();
  const { values } = calibrateVolatility('heston', {}, quotes);
  const { user, system } = process.cpuUsage(before);
  const volatilities = volatilityPricer(quotes)({ model: 'heston', values, knots: [] });
  const objective = quotes.reduce((sum, { volatility }, i) => sum + (volatilities[i] - volatility) ** 2, 0);
  const input = JSON.stringify({ start: startFor(quotes), quotes });
  return {
    quotes: quotes.length,
    ours: { seconds: (user + system) / 1e6, objective, rootMeanSquare: Math.sqrt(objective / quotes.length) },
    peer: JSON.parse(execFileSync('/usr/bin/python3', ['test/bench/scenarios/quantlib_heston.py'], { input })),
  };
}
