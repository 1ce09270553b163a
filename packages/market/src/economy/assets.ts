import { type AssetFit, type FittedFigure, type Problem, problemsUnder } from '@tailgrid/contracts';
import { mean } from '@tailgrid/numerics';
import type { AssetContext, AssetModel } from '../asset-model.ts';
import { creditModel } from '../credit-spreads/credit-model.ts';
import { indexModel } from '../equity/index-model.ts';
import type { IndexSettings } from '../equity/settings.ts';
import type { RateSettings } from '../rates/settings.ts';
import { realRateModel } from '../real-rates/real-rate-model.ts';
import { type AssetSettings, MOST_OF_A_KIND } from './asset-settings.ts';
import { type Block, correlationProblems, fitCorrelation, simulatedCorrelation } from './correlation.ts';
import { nominalLoadings } from './nominal-loadings.ts';
import { rateNoise } from './rate-noise.ts';

/** A model, and where a run file sets it. Its slot picks its random numbers, whatever other models there are. */
export interface PlacedModel extends AssetModel {
  readonly place: readonly (string | number)[];
  readonly slot: number;
}

/** An error above this share of the mean quote or target gets a warning. */
const POOR_FIT = 0.2;
const RATE_DRIVERS = ['rate1', 'rate2'];
/** The names of drivers and of martingales that other models have. */
const RESERVED = /^(rate[12]|real[12]|equity|property|credit|inflation|deflator|bond\d+)$/;
/** The Mersenne Twister fails a test of the battery too, but only over 40,000 draws, and in a way that no model feels. */
const WEAK_GENERATORS: readonly string[] = ['lcg', 'lfsr'];

export function assetModelsOf(settings: AssetSettings, context: AssetContext): PlacedModel[] {
  const { equity, property, realRates, credit } = settings;
  const single = Object.entries({
    realRates: realRates && realRateModel(realRates, context),
    equity: equity && indexModel('equity', 'equity', equity, context),
    property: property && indexModel('property', 'property', property, context),
    credit: credit && creditModel(credit, context),
  });
  const listed = (key: 'indices' | 'currencies', kind: string, firstSlot: number): PlacedModel[] =>
    settings[key].map((one: IndexSettings & { name: string }, i) => ({
      ...indexModel(one.name, `${kind}-${one.name}`, one, context),
      place: [key, i],
      slot: firstSlot + i,
    }));
  return [
    ...single.flatMap(([key, model], slot) => (model ? { ...model, place: [key], slot } : [])),
    ...listed('indices', 'index', single.length),
    ...listed('currencies', 'currency', single.length + MOST_OF_A_KIND),
  ];
}

function driverBlocks({ drivers, loadings }: AssetModel): Block[] {
  const names = drivers.map(({ name }) => name);
  return loadings ? [{ drivers: names, ofRates: true }] : names.map((name) => ({ drivers: [name], ofRates: false }));
}

const nominalBlock = ({ rateDrivers }: AssetContext): Block => ({
  drivers: RATE_DRIVERS.slice(0, rateDrivers),
  ofRates: true,
});

export function* assetProblems(settings: AssetSettings, context: AssetContext): Iterable<Problem> {
  const models = assetModelsOf(settings, context);
  const clashes = models.filter(
    ({ name, place }, i) =>
      place.length > 1 && (RESERVED.test(name) || models.findIndex((other) => other.name === name) < i),
  );
  for (const { place } of clashes) yield { path: [...place, 'name'], message: 'is taken: choose another name' };
  for (const model of models) yield* problemsUnder(model.place, model.problems());
  if (clashes.length === 0)
    yield* correlationProblems(settings, [nominalBlock(context), ...models.flatMap(driverBlocks)]);
}

/** Real zero rates can be near 0, so their errors are set against 1%. */
function* poorFit(figures: readonly FittedFigure[]): Iterable<string> {
  for (const kind of new Set(figures.map((figure) => figure.kind))) {
    const some = figures.filter((figure) => figure.kind === kind);
    const error = Math.sqrt(mean(some.map(({ model, target }) => (model - target) * (model - target))));
    if (error > POOR_FIT * (kind === 'zeroRate' ? 0.01 : mean(some.map(({ target }) => target))))
      yield `fits poorly: the root mean square error in ${kind} is ${Number(error.toPrecision(3))}.`;
  }
}

/** `rates` has every parameter. */
export function fitAssets(settings: AssetSettings, context: AssetContext & { readonly rates: RateSettings }): AssetFit {
  const { rates, curve } = context;
  const [models, nominal] = [assetModelsOf(settings, context), nominalBlock(context)];
  const fits = models.map((model) => model.fit());
  const correlation = fitCorrelation(settings, [
    { ...nominal, loadings: (terms) => nominalLoadings(rates, curve, terms) },
    ...models.flatMap((model, i) =>
      driverBlocks(model).map((block) => ({ ...block, loadings: model.loadings?.bind(model, fits[i]) })),
    ),
  ]);
  const toRates = (driver: string): number[] =>
    simulatedCorrelation([driver, ...nominal.drivers], correlation)[0].slice(1);
  const allowances = models.map(({ allowForRates, drivers }, i) =>
    allowForRates?.(fits[i], (year) => rateNoise(rates, curve, year, toRates(drivers[0].name))),
  );
  const doubts = fits.flatMap(({ doubts, figures }, i) =>
    [...doubts, ...poorFit(figures), ...(allowances[i]?.doubts ?? [])].map((doubt) => `${models[i].name} ${doubt}`),
  );
  return {
    ...correlation,
    models: fits.map(({ doubts: _, ...fit }, i) => ({
      name: models[i].name,
      ...fit,
      ownVolatilities: allowances[i]?.ownVolatilities ?? [],
    })),
    warnings: [
      ...doubts,
      ...correlation.warnings,
      ...creditWarnings(toRates('credit')),
      ...generatorWarnings(settings),
    ],
  };
}

function* creditWarnings(correlationsToRates: readonly number[]): Iterable<string> {
  if (correlationsToRates.some((correlation) => correlation !== 0))
    yield 'credit is correlated with nominal rates, and its prices assume that it is not: its bonds drift, and may fail the martingale tests. A value of 0 with each driver of rates prevents that.';
}

function* generatorWarnings({ generator }: AssetSettings): Iterable<string> {
  if (WEAK_GENERATORS.includes(generator))
    yield `The generator ${generator} fails simple tests of randomness: use it only to compare generators.`;
}
