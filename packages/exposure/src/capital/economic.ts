import { jointPd, LossSimulation, shortfallShares, tailErrors, tailOf } from '@tailgrid/credit/loss';
import { expm1, log1p, type Stream, sum } from '@tailgrid/numerics';

/** A named obligor of the bank's own portfolio model. */
export interface Name {
  readonly ead: number;
  readonly lgd: number;
  /** Over one year, without a floor. */
  readonly pd: number;
  readonly correlation: number;
  /** Years until its last trade ends. */
  readonly life: number;
  readonly sector?: string;
  readonly country?: string;
  /** The position of the name that must default too, for the loss to be suffered. */
  readonly guarantor?: number;
}

export interface PortfolioModel {
  readonly horizon: number;
  readonly confidence: number;
  readonly scenarios: number;
  /** Of the variance of a name's systematic factor. The rest is common to all. */
  readonly sectorShare: number;
  readonly countryShare: number;
}

export interface EconomicCapital {
  readonly lossQuantile: number;
  readonly standardError: number;
  /** To the horizon. */
  readonly expectedLoss: number;
  readonly capital: number;
  /** By name, adding up to `capital`. */
  readonly allocations: readonly number[];
}

const pdOver = (years: number, { pd }: Name): number => -expm1(years * log1p(-pd));

function factorCorrelation(one: Name, other: Name, { sectorShare, countryShare }: PortfolioModel): number {
  return 1 - (one.sector === other.sector ? 0 : sectorShare) - (one.country === other.country ? 0 : countryShare);
}

/** By name. `pds` are their chances of default over some period. */
export function expectedLosses(names: readonly Name[], pds: readonly number[], model: PortfolioModel): number[] {
  return names.map((name, i) => {
    if (name.guarantor === undefined) return name.ead * name.lgd * pds[i];
    const guarantor = names[name.guarantor];
    const correlation = Math.sqrt(name.correlation * guarantor.correlation) * factorCorrelation(name, guarantor, model);
    return name.ead * name.lgd * jointPd(pds[i], pds[name.guarantor], correlation);
  });
}

/** A name is at risk until its trades end, and a guarantor until those that it guarantees do. */
function pdsToHorizon(names: readonly Name[], horizon: number): number[] {
  const lives = names.map(({ life }) => life);
  for (const { guarantor, life } of names)
    if (guarantor !== undefined) lives[guarantor] = Math.max(lives[guarantor], life);
  return names.map((name, i) => Math.min(pdOver(Math.min(lives[i], horizon), name), 1 - 1e-12));
}

export const factorKeyOf = ({ sector, country }: Pick<Name, 'sector' | 'country'>): string =>
  JSON.stringify([sector, country]);

function simulationOf(
  names: readonly Name[],
  pds: readonly number[],
  model: PortfolioModel,
  stream: Stream,
): LossSimulation {
  const factors = new Map(names.map((name) => [factorKeyOf(name), name]));
  const [keys, examples] = [[...factors.keys()], [...factors.values()]];
  const obligors = names.map((name, i) => ({ ...name, count: 1, pd: pds[i], sector: keys.indexOf(factorKeyOf(name)) }));
  const sectorCorrelation = examples.map((one) => examples.map((other) => factorCorrelation(one, other, model)));
  return new LossSimulation({ obligors, sectorCorrelation, aimedAt: model.confidence }, stream);
}

/** The loss quantile less the expected loss, shared out by each name's part in the expected shortfall. */
export function economicCapitalOf(names: readonly Name[], model: PortfolioModel, stream: Stream): EconomicCapital {
  const pds = pdsToHorizon(names, model.horizon);
  const simulation = simulationOf(names, pds, model, stream);
  const lossOf = (name: number): number => names[name].ead * names[name].lgd;
  const lastDefaultIn = new Int32Array(names.length).fill(-1);
  const play = (scenario: number): { losers: number[]; weight: number } => {
    const defaulted: number[] = [];
    const { weight } = simulation.scenario(scenario, (name) => {
      defaulted.push(name);
      lastDefaultIn[name] = scenario;
    });
    return { losers: defaulted.filter((name) => lastDefaultIn[names[name].guarantor ?? name] === scenario), weight };
  };

  const sample = { losses: new Float64Array(model.scenarios), weights: new Float64Array(model.scenarios) };
  for (let scenario = 0; scenario < model.scenarios; scenario++) {
    const { losers, weight } = play(scenario);
    sample.losses[scenario] = sum(losers.map(lossOf));
    sample.weights[scenario] = weight;
  }
  const tail = tailOf(sample, model.confidence);
  const inShortfall = names.map(() => 0);
  for (const [scenario, share] of shortfallShares(sample, model.confidence, tail).entries()) {
    if (share > 0 && sample.losses[scenario] > 0)
      for (const name of play(scenario).losers) inShortfall[name] += share * lossOf(name);
  }

  const expected = expectedLosses(names, pds, model);
  const capital = Math.max(tail.var - sum(expected), 0);
  const unexpected = inShortfall.map((part, i) => Math.max(part - expected[i], 0));
  const total = sum(unexpected);
  return {
    lossQuantile: tail.var,
    standardError: tailErrors(sample, model.confidence, tail).var,
    expectedLoss: sum(expected),
    capital,
    allocations: unexpected.map((part) => (total === 0 ? 0 : (capital * part) / total)),
  };
}
