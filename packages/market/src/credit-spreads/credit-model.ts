import type { AssetModelFit, FittedFigure } from '@tailgrid/contracts';
import { mean } from '@tailgrid/numerics';
import {
  type AssetContext,
  type AssetModel,
  type Calibration,
  type Martingale,
  type ModelPaths,
  TESTED_TERM,
  yearsTo,
} from '../asset-model.ts';
import { discountFactor } from '../curve.ts';
import { fitAbsent, type Given, type Ranges, type Values, valuesOf } from '../parameters.ts';
import { meanDiscount, SquareRootPath, type SquareRootProcess } from '../square-root-process.ts';
import { type CreditSettings, creditProblems, INTENSITY_RANGES, PREMIUM_RANGES } from './settings.ts';
import { INTENSITY_MODES, logSpread, type Modes, riskyShare, survivalOver, transitionModes } from './survival.ts';
import { RatingTransitions } from './transitions.ts';

/** A square-root process and the ratings that it drives: one rating's intensity, or the premium on all transitions. */
interface Clock {
  /** The rating whose own parameters these are. */
  readonly owner?: string;
  readonly given: Given<string>;
  readonly ranges: Ranges;
  /** The parameter that is its value today. */
  readonly start: 'lambda0' | 'pi0';
  readonly ratings: ReadonlyMap<string, Modes>;
}

/** The ratings share one driver. */
export function creditModel(settings: CreditSettings, context: AssetContext): AssetModel {
  return {
    name: 'credit',
    drivers: [{ name: 'credit', monthly: true }],
    problems: () => creditProblems(settings),
    fit: () => fitOf(settings),
    paths: (fit) => pathsOf(settings, fit, context),
  };
}

function clocksOf(settings: CreditSettings): Clock[] {
  const { model, ratings, pi0, alpha, beta, sigma } = settings;
  if (model === 'lmn') {
    return ratings.map(({ name, generator: _, ...given }) => ({
      owner: name,
      given,
      ranges: INTENSITY_RANGES,
      start: 'lambda0',
      ratings: new Map([[name, INTENSITY_MODES]]),
    }));
  }
  const transitions = new RatingTransitions(ratings.map(({ generator }) => generator));
  const modes = new Map(ratings.map(({ name }, i) => [name, transitionModes(transitions, i)]));
  return [{ given: { pi0, alpha, beta, sigma }, ranges: PREMIUM_RANGES, start: 'pi0', ratings: modes }];
}

/** Least squares on spreads. */
function fitClock(
  { owner, given, ranges, start, ratings }: Clock,
  { spreads, recovery }: CreditSettings,
): Pick<Calibration, 'parameters' | 'figures' | 'doubts'> {
  const quotes = spreads.flatMap(({ rating, maturity, spread }) =>
    ratings.has(rating) && spread !== undefined ? [{ rating, maturity, target: spread }] : [],
  );
  const figuresAt = (values: Values<string>): FittedFigure[] =>
    quotes.map((quote) => {
      const survival = survivalOver(
        ratings.get(quote.rating) as Modes,
        values as object as SquareRootProcess,
        quote.maturity,
      )(values[start]);
      return { kind: 'spread', ...quote, model: logSpread(survival, recovery, quote.maturity) };
    });
  const level = start === 'pi0' ? 1 : mean(quotes.map(({ target }) => target)) / (1 - recovery);
  const { values, parameters, doubts } = fitAbsent(given, {
    ranges,
    starts: [0.1, 0.5].map((beta) => ({ [start]: level, alpha: beta * level, beta, sigma: Math.sqrt(beta * level) })),
    residuals: (trial) => figuresAt(trial).map(({ model, target }) => model - target),
  });
  return {
    parameters: parameters.map((parameter) => ({ ...parameter, rating: owner })),
    figures: figuresAt(values),
    doubts: doubts.map((doubt) => (owner === undefined ? doubt : `of the rating ${owner} ${doubt}`)),
  };
}

function fitOf(settings: CreditSettings): Calibration {
  const fits = clocksOf(settings).map((clock) => fitClock(clock, settings));
  const parameters = fits.flatMap((fit) => fit.parameters);
  const doubts = fits.flatMap((fit) => fit.doubts);
  const missing = settings.spreads.filter(({ spread }) => spread === undefined).length;
  if (missing > 0) doubts.push(`leaves out ${missing} of its ${settings.spreads.length} spreads, which are missing.`);
  if (parameters.some(({ name, fitted }) => name === 'sigma' && fitted))
    doubts.push("has its sigma fitted to today's spreads, which say little of how they move: give sigma.");
  return { model: settings.model, parameters, figures: fits.flatMap((fit) => fit.figures), checkedOptions: [], doubts };
}

/** The chance that a rating has become another, or has defaulted, after each of these terms. Only `jlt` has them. */
export function expectedTransitions(
  { model, ratings }: CreditSettings,
  { parameters }: AssetModelFit,
  terms: readonly number[],
): { term: number; from: string; to: string; chance: number }[] {
  if (model !== 'jlt') return [];
  const { pi0, ...premium } = valuesOf<keyof typeof PREMIUM_RANGES>(parameters);
  const transitions = new RatingTransitions(ratings.map(({ generator }) => generator));
  return terms.flatMap((term) => {
    const matrix = transitions.matrix(transitions.speeds.map((speed) => meanDiscount(premium, speed, term)(pi0)));
    return ratings.flatMap(({ name }, i) =>
      matrix[i].map((chance, j) => ({ term, from: name, to: ratings[j]?.name ?? 'default', chance })),
    );
  });
}

function pathsOf(settings: CreditSettings, fit: AssetModelFit, { curve, horizon }: AssetContext): ModelPaths {
  const { recovery } = settings;
  const years = yearsTo(horizon);
  const clocks = clocksOf(settings).map((clock) => {
    const values = valuesOf(fit.parameters.filter(({ rating }) => rating === clock.owner));
    const process = values as object as SquareRootProcess;
    return { ...clock, process, path: new SquareRootPath(process, values[clock.start], horizon) };
  });
  const ratings = clocks.flatMap(({ ratings: some, process, path }) =>
    [...some].map(([name, modes]) => ({ name, path, over: (term: number) => survivalOver(modes, process, term) })),
  );
  type Rating = (typeof ratings)[number];

  /** A bond that had this rating at the start, and has `term` years left. */
  const bondTest = ({ name, path, over }: Rating, term: number): Martingale => {
    const survival = over(term);
    const today = years.map(
      (year) => discountFactor(curve, year + term) * riskyShare(over(year + term)(path.levels[0]), recovery),
    );
    return {
      asset: term === 0 ? `credit ${name}` : `credit ${name} ${term}y`,
      valueAt: (year, rates) =>
        (rates.deflators[year] *
          rates.curveAt(year)[term] *
          riskyShare(survival(path.levels[year], path.integrals[year]), recovery)) /
        today[year],
    };
  };
  const survivalRow = ({ name, path, over }: Rating) => {
    const survival = over(0);
    return () => [name, ...years.map((year) => survival(path.levels[year], path.integrals[year]))];
  };
  const spreadRows = ({ name, path, over }: Rating, terms: readonly number[]) => {
    const survivals = terms.map(over);
    return years.map((year) => () => [
      name,
      year,
      ...terms.map((term, i) => logSpread(survivals[i](path.levels[year]), recovery, term)),
    ]);
  };
  return {
    series: new Map(settings.model === 'jlt' ? [['credit-clock', clocks[0].path.integrals]] : []),
    tables: (terms) => [
      { name: 'credit-survival', labels: ['rating'], headings: years, rows: ratings.map(survivalRow) },
      {
        name: 'credit-spreads',
        labels: ['rating', 'year'],
        headings: terms,
        rows: ratings.flatMap((rating) => spreadRows(rating, terms)),
      },
    ],
    shocksPerYear: 0,
    martingales: ratings.flatMap((rating) => [bondTest(rating, 0), bondTest(rating, TESTED_TERM)]),
    claims: [],
    simulate(_, [gains]) {
      for (const { path } of clocks) path.simulate(gains);
    },
  };
}
