import { expect, test } from 'vitest';
import { openingOf } from './opening.ts';
import { fund } from './testing/funds.ts';
import { riskWarningsOf, warningsOf } from './warnings.ts';

const SOUND = {
  horizon: 40,
  curve: { maturities: [1, 60], rates: [0.01, 0.03] },
  riskFactors: ['rateLevel', 'equity', 'property', 'spread'].map((name) => ({ name, volatility: 0.01 })),
};

function warningsWith(changes) {
  const opening = openingOf(fund({ ...SOUND, ...changes }));
  return [...warningsOf(opening), ...riskWarningsOf(opening)];
}

test('a sound fund draws no warning', () => {
  expect(warningsWith({})).toEqual([]);
});

test.each([
  [{ curve: { maturities: [45], rates: [0.02] } }, 'ends at 45 years, and the fund reads it up to 50'],
  [{ horizon: 10 }, 'still in force when the fund is wound up'],
  [{ cash: 0, equity: undefined }, 'net assets are negative'],
  [{ cash: 9000 }, 'check that their units agree'],
  [{ riskFactors: SOUND.riskFactors.slice(0, 2) }, 'no capital: property, spread'],
  [{ taxRate: 0.25 }, 'net of the tax that a loss would save'],
])('%j draws one', (changes, warning) => {
  expect(warningsWith(changes)).toEqual([expect.stringContaining(warning)]);
});
