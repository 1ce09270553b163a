import type { FactorMarket, IndexDriver } from '@tailgrid/contracts';
import type { Term } from '@tailgrid/learning';
import { sum, weightedSum } from '@tailgrid/numerics';
import type { CapitalModel } from '../../models/model.ts';
import { forwardRate, type Instrument, indexPrice } from '../../proxy/portfolio.ts';

/** Where options are struck, in standard deviations of the coming year. Each is out of the money. */
const STRIKES = [-3, -2, -1, 0, 1, 2, 3];
/** As shares of the longest term. */
const TERMS = [1 / 8, 1 / 2, 1];
/** A fit costs the square of its candidates. */
const MOST_PAIRS = 4;

/**
 * The instruments that could replicate a polynomial's terms: for a factor that it has,
 * the asset which that factor drives, and options too if the polynomial bends in it. Cash comes first.
 */
export function candidatesFor(terms: readonly Term[], model: CapitalModel): Instrument[] {
  const { market } = model;
  const onEach = model.factors.flatMap((name, factor) => {
    const degree = Math.max(0, ...terms.map(({ powers }) => (powers[factor] > 0 ? sum(powers) : 0)));
    if (degree === 0) return [];
    const index = market?.indices.find((driver) => driver.factor === factor);
    const [assets, options] =
      market && index
        ? onIndex(market, index)
        : market?.rates.some((driver) => driver.factor === factor)
          ? onRates(market, model.factors.length)
          : onFactors(model, name, (i) => Number(i === factor));
    return degree > 1 ? [...assets, ...options] : assets;
  });
  const all = [{ instrument: 'cash', weights: [] }, ...onEach];
  return [...new Map(all.map((instrument) => [JSON.stringify(instrument), instrument])).values()];
}

type AssetsAndOptions = [Instrument[], Instrument[]];

function termsOf({ discountFactors }: FactorMarket): number[] {
  return [1, ...TERMS.map((share) => Math.ceil(share * (discountFactors.length - 1)))];
}

function onIndex(market: FactorMarket, index: IndexDriver): AssetsAndOptions {
  const common = { underlying: index.name, weights: [] };
  const options = termsOf(market).flatMap((term) =>
    STRIKES.map((move) => {
      const strike = Math.max(1, Math.round(10 * indexPrice(index, move))) / 10;
      return { instrument: strike > index.price ? 'call' : 'put', ...common, term, strike };
    }),
  );
  return [[{ instrument: 'index', ...common }], options];
}

/** Strikes are to the nearest tenth of a point. */
function onRates(market: FactorMarket, factors: number): AssetsAndOptions {
  const options = termsOf(market).flatMap((term) => {
    const forward = forwardRate(market, term, new Array(factors).fill(0));
    const deviation = Math.max(...market.rates.map(({ sensitivities: s }) => Math.abs(s[term] - s[term - 1])));
    return STRIKES.map((move) => {
      const strike = Math.round(1000 * (forward + move * deviation)) / 1000;
      return { instrument: move > 0 ? 'caplet' : 'floorlet', weights: [], term, strike };
    });
  });
  return [termsOf(market).map((term) => ({ instrument: 'zeroCoupon', weights: [], term })), options];
}

/** On a weighted sum of the factors, scaled to a standard deviation of 1. */
function onFactors(model: CapitalModel, underlying: string, weightOf: (factor: number) => number): AssetsAndOptions {
  const { factors, correlationRoot } = model;
  const raw = factors.map((_, factor) => weightOf(factor));
  const loadings = correlationRoot ? raw.map((_, j) => sum(correlationRoot.map((row, i) => raw[i] * row[j]))) : raw;
  const deviation = Math.sqrt(weightedSum(loadings, loadings));
  if (deviation === 0) return [[], []];
  const common = { underlying, weights: raw.map((weight) => weight / deviation) };
  return [
    [{ instrument: 'factor', ...common }],
    STRIKES.map((strike) => ({ instrument: strike > 0 ? 'factorCall' : 'factorPut', ...common, strike })),
  ];
}

/**
 * Options on the basket of all factors, each weighted by its slope, since a guarantee bites on the sum of all losses;
 * and on the sum and the difference of the pairs that interact most, since 4xy = (x + y)² - (x - y)².
 */
export function basketsFor(terms: readonly Term[], model: CapitalModel): Instrument[] {
  const factorsIn = ({ powers }: Term): number[] => [...powers.keys()].filter((factor) => powers[factor] > 0);
  const crossTerms = terms.filter((term) => factorsIn(term).length > 1);
  if (crossTerms.length === 0) return [];
  const slopeIn = (factor: number): number =>
    terms.find(({ powers }) => powers[factor] === 1 && sum(powers) === 1)?.coefficient ?? 0;
  const pairs = crossTerms
    .toSorted((a, b) => Math.abs(b.coefficient) - Math.abs(a.coefficient))
    .map(factorsIn)
    .filter((pair) => pair.length === 2);
  const onPairs = [...new Map(pairs.map((pair) => [pair.join(), pair])).values()]
    .slice(0, MOST_PAIRS)
    .flatMap(([a, b]) =>
      [1, -1].map((sign) => {
        const name = `${model.factors[a]} ${sign > 0 ? 'plus' : 'minus'} ${model.factors[b]}`;
        return onFactors(model, name, (i) => (i === a ? 1 : i === b ? sign : 0));
      }),
    );
  return [onFactors(model, 'all factors', slopeIn), ...onPairs].flatMap(([, options]) => options);
}
