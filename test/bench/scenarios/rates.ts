import { execFileSync } from 'node:child_process';
import { calibrateRates, familyOf, fitErrorsOf, quoteBookOf, rateModelKey } from '@tailgrid/market/rates';
import { scenarios } from '@tailgrid/scenarios';
import { scenariosReader } from '@tailgrid/scenarios/files';
import { openSettings } from '@tailgrid/tables';
import { swaptionMarket } from '../../support/swaption-market.ts';

/** Ours is timed from cold, on the first calibration of its kind; QuantLib from our first starting point alone. */
export function calibration(folder, model, quotes, withPeer) {
  const market = swaptionMarket(folder);
  const settings = openSettings({ curve: market.curve, rates: { model }, swaptions: market.swaptions[quotes] });
  const { curve, economy } = scenarios.request.decode(scenariosReader.read(settings));
  const before = process.cpuUsage();
  const book = quoteBookOf(economy.swaptions, curve);
  const { swaptions, objective } = calibrateRates(economy.rates, book);
  const { user, system } = process.cpuUsage(before);
  const ours = { seconds: (user + system) / 1e6, objective, ...fitErrorsOf(swaptions) };
  return { quotes: swaptions.length, ours, peer: withPeer ? quantLib(economy.rates, book) : undefined };
}

function quantLib(rates, { quotes, discountFactors }) {
  const input = JSON.stringify({
    model: rateModelKey(rates),
    start: familyOf(rates).starts(quotes, {})[0],
    discountFactors: Array.from(discountFactors),
    quotes: quotes.map(({ swap, volatility }) => ({ ...swap, volatility })),
  });
  return JSON.parse(execFileSync('/usr/bin/python3', ['test/bench/scenarios/quantlib_rates.py'], { input }));
}
