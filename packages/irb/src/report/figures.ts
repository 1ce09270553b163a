import type { IrbLosses, IrbLossProfile, IrbMeanShares, IrbTail } from '@tailgrid/contracts';
import { TERMS } from '../expansion.ts';
import type { PackedPortfolio } from '../loans/fields.ts';
import { portfolioOf } from '../loans/portfolio.ts';
import type { IrbRequest } from '../settings.ts';
import type { Shown } from './shown.ts';

export interface LossFigures extends Omit<IrbLossProfile, 'obligors' | 'buckets' | 'obligorHash' | 'sectors'>, IrbTail {
  readonly standardErrors: IrbTail;
  readonly economicCapital: number;
  /** The simulated VaR less that of the one-factor model. */
  readonly gapToAsrf: number;
  readonly sectors: (IrbLossProfile['sectors'][number] & { readonly es: number })[];
}

export function lossFigures(losses: IrbLosses): LossFigures {
  const { obligors: _, buckets: __, obligorHash: ___, sectors, ...profile } = losses.profile as IrbLossProfile;
  const tail = losses.tail as IrbTail;
  return {
    ...tail,
    standardErrors: losses.standardErrors as IrbTail,
    economicCapital: losses.economicCapital,
    gapToAsrf: tail.var - profile.asrfVar,
    ...profile,
    sectors: sectors.map((sector, i) => ({ ...sector, es: losses.sectorContributions[i] })),
  };
}

export function sharesByTerm({ shares }: IrbMeanShares): Record<(typeof TERMS)[number], number | undefined> {
  return Object.fromEntries(TERMS.map((term, i) => [term, shares[i]])) as ReturnType<typeof sharesByTerm>;
}

/** The top level of result.json. What has a row for each loan, group or firm is in the tables. */
export function figuresOf({
  request,
  weights,
  attribution,
  addOns,
  losses,
  taylor,
  solvency,
  calculations,
}: Shown): object {
  return {
    ...weights?.total,
    bounds: weights && Object.fromEntries(weights.bounds.map(({ name, count }) => [name, count])),
    attribution: attribution && { method: request.attribution?.method, ...attribution.total, cr8: attribution.cr8 },
    addOns: addOns.length > 0 ? addOns.map(({ name, total }) => ({ name, ...total })) : undefined,
    losses: losses && {
      confidence: request.losses?.confidence,
      scenarios: request.losses?.scenarios,
      ...lossFigures(losses),
    },
    taylor: taylor && {
      points: taylor.points,
      contributions: taylor.shares.map((mean) => ({ ...mean, shares: sharesByTerm(mean) })),
      errors: taylor.errors,
    },
    solvency,
    pdScale: calculations?.pdScale,
  };
}

function rowsOf(packed: PackedPortfolio): object[] {
  const portfolio = portfolioOf(packed);
  return Array.from({ length: portfolio.size }, (_, row) => {
    const given = Object.entries(portfolio.loan(row)).filter(([, value]) => value !== undefined);
    return {
      id: portfolio.ids.at(row),
      obligor: portfolio.obligors?.at(row) || undefined,
      ...Object.fromEntries(given),
    };
  });
}

/** With its loans as rows again. */
export function wholeRequestOf(request: IrbRequest): object {
  const { portfolio, attribution } = request;
  return {
    ...request,
    portfolio: portfolio && rowsOf(portfolio),
    attribution: attribution && { ...attribution, opening: rowsOf(attribution.opening) },
  };
}
