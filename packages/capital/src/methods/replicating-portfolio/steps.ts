import {
  codecOf,
  type DesignPoints,
  type FactorMarket,
  type PortfolioHolding,
  type ValuedPoints,
} from '@tailgrid/contracts';
import { step, type Workspace } from '@tailgrid/engine';
import { type Basis, type Polynomial, type Sample, stepwise, stepwisePolynomial } from '@tailgrid/learning';
import { type Rows, Sobol } from '@tailgrid/numerics';
import { modelOf } from '../../models/index.ts';
import { correlated, PURPOSE } from '../../nested/scenarios.ts';
import { type Instrument, pricerOf } from '../../proxy/portfolio.ts';
import { domainOf, type FittedProxy } from '../../proxy/proxy.ts';
import type { CapitalRequest } from '../../request.ts';
import { withFactors } from '../shared/proxy-steps.ts';
import { meanWithMargin } from '../shared/proxy-validation.ts';
import { basketsFor, candidatesFor } from './candidates.ts';
import type { ReplicatingPortfolioMethod } from './settings.ts';

/** The adverse points are this many times as likely as the tail, so that they lie on both sides of the quantile. */
const TAILS = 3;
const MOST_RANKED = 1 << 19;
/** Baskets are harder to read than real instruments, so they must fit better by this many standard errors. */
const EVIDENCE_FOR_BASKETS = 3;

function sampleOf(valued: ValuedPoints, workspace: Workspace<CapitalRequest>): Sample & { points: Rows } {
  const { points, means, counts } = withFactors(workspace.once(modelOf), valued);
  return { points, values: means, weights: counts };
}

function cubicOf(sample: Sample): Polynomial {
  return stepwisePolynomial(sample, { mostDegree: 3, mostTerms: 60 });
}

/** As many adverse primaries as there are valued points: the worst, according to a polynomial fitted on those. */
export const adverseStep = step<CapitalRequest, ValuedPoints, DesignPoints>({
  name: 'portfolio-adverse',
  input: codecOf('ValuedPoints'),
  output: codecOf('DesignPoints'),
  compute(valued, workspace) {
    const { seed, level } = workspace.request;
    const model = workspace.once(modelOf);
    const polynomial = cubicOf(sampleOf(valued, workspace));
    const count = valued.means.length;
    const ranked = Math.min(MOST_RANKED, Math.ceil(count / Math.min(1, TAILS * (1 - level))));
    const sobol = new Sobol(model.factors.length, { seed, purpose: PURPOSE.adversePoints, owner: 0 });
    const ownFunds = new Float64Array(ranked).map((_, i) => polynomial.predict(correlated(model, sobol.normalsAt(i))));
    const worstFirst = [...ownFunds.keys()].sort((a, b) => ownFunds[a] - ownFunds[b] || a - b);
    return { draws: worstFirst.slice(0, count).flatMap((i) => sobol.normalsAt(i)) };
  },
});

/** A polynomial's terms name the candidates, and stepwise least squares chooses among them and weights them. */
export const replicateStep = step<CapitalRequest, ValuedPoints, FittedProxy>({
  name: 'portfolio-fit',
  input: codecOf('ValuedPoints'),
  output: codecOf('Proxy'),
  compute(valued, workspace) {
    const { baskets, mostHoldings } = workspace.request.method.replicatingPortfolio as ReplicatingPortfolioMethod;
    const model = workspace.once(modelOf);
    const { market } = model;
    const sample = sampleOf(valued, workspace);
    const { terms } = cubicOf(sample);
    const [candidates, onBaskets] = [candidatesFor(terms, model), baskets ? basketsFor(terms, model) : []];
    const among = (instruments: Instrument[]): Replication => replicate(sample, instruments, market, mostHoldings);
    const plain = among(candidates);
    const wider = onBaskets.length > 0 ? among([...candidates, ...onBaskets]) : plain;
    const { holdings } = isClearlyBetter(wider, plain) ? wider : plain;
    const scalings = model.factors.map((name) => ({ name, centre: 0, scale: 1 }));
    return { ...domainOf(scalings, sample.points), terms: [], portfolio: { holdings, market } };
  },
});

interface Replication {
  readonly holdings: PortfolioHolding[];
  /** By point, weighted. */
  readonly squaredResiduals: number[];
}

function replicate(
  sample: Sample,
  candidates: Instrument[],
  market: FactorMarket | undefined,
  mostTerms: number,
): Replication {
  const pricers = candidates.map((instrument) => pricerOf(instrument, market));
  const basis: Basis = {
    size: pricers.length,
    evaluate: (point, out) => out.set(pricers.map((price) => price(point))),
  };
  const fit = stepwise(basis, sample, { mostTerms });
  const holdings = fit.used.toSorted((a, b) => a - b).map((i) => ({ ...candidates[i], quantity: fit.coefficients[i] }));
  const squaredResiduals = sample.points.map((point, i) => {
    const residual = sample.values[i] - fit.predict(point);
    return (sample.weights?.[i] ?? 1) * residual * residual;
  });
  return { holdings, squaredResiduals };
}

/** Compared point by point, since some points are far noisier than others, and that misleads an information criterion. */
function isClearlyBetter(challenger: Replication, holder: Replication): boolean {
  const gain = meanWithMargin(holder.squaredResiduals.map((square, i) => square - challenger.squaredResiduals[i]));
  return gain.mean > EVIDENCE_FOR_BASKETS * gain.standardError;
}
