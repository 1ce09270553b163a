import type { IrbDerivatives } from '@tailgrid/contracts';
import { onAllDrivers, type Point, TERMS } from './expansion.ts';
import type { Row } from './row-hash.ts';
import type { Settings } from './settings.ts';
import type { Neighbourhood } from './taylor.ts';

export const DERIVATIVE_COLUMNS = [
  ...['pd', 'lgd', 'maturity', 'riskWeight'],
  ...['dPd', 'dLgd', 'dMaturity', 'dPd2', 'dPdLgd', 'dPdMaturity', 'dLgdMaturity'],
  ...['pdElasticity', 'lgdElasticity', 'maturityElasticity'],
];

export function derivativeCells(point: Point, slope: IrbDerivatives): (number | undefined)[] {
  const drivers = ['pd', 'lgd', 'maturity'] as const;
  return [
    ...drivers.map((driver) => point[driver]),
    slope.riskWeight,
    ...TERMS.map((term) => slope[term]),
    ...drivers.map((driver) => (slope.riskWeight > 0 ? (slope[driver] * point[driver]) / slope.riskWeight : undefined)),
  ];
}

export function derivativesRow(id: string, { point, derivatives }: Neighbourhood): Row {
  return [id, ...derivativeCells(point, derivatives)];
}

/** For each shock: the exact change, the two estimates, the residual, and each term's share. */
export function shockRows(id: string, around: Neighbourhood, { shocks, mode }: Settings<'taylor'>): Row[] {
  return shocks.map((shock) => {
    const { exact, terms } = around.change(onAllDrivers(shock), mode);
    const { order1, order2 } = terms;
    const shares = TERMS.map((term) => (order2 === 0 ? undefined : terms[term] / order2));
    return [id, shock, exact, order1, order2, exact - order2, ...shares];
  });
}
