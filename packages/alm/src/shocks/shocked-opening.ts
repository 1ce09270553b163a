import type { Curve } from '@tailgrid/contracts';
import { zeroRate } from '@tailgrid/market';
import { sum } from '@tailgrid/numerics';
import type { Cohort } from '../cohorts.ts';
import { type Opening, openingOf } from '../opening.ts';
import type { SavingsModel } from '../savings-model.ts';
import type { ExpenseShock, PolicyShock, Shock } from './shock.ts';
import { withWiderSpread } from './spread.ts';

type Reaches = (cohort: number) => boolean;

/**
 * The fund just after a shock. Book values and the target allocation stay as they were.
 * A shock to policies reaches only the cohorts, by position, for which `reaches` holds.
 */
export function openingAfter(opening: Opening, shock: Shock, reaches: Reaches): Opening {
  const { model, basicDiscountFactors } = opening;
  const { equity, property } = model;
  switch (shock.kind) {
    case 'rates': {
      const maturities = Array.from({ length: basicDiscountFactors.length - 1 }, (_, i) => i + 1);
      const moves = maturities.map((maturity) =>
        shock.move(maturity, zeroRate(model.basicCurve ?? model.curve, maturity)),
      );
      const moved = (curve: Curve): Curve => ({
        maturities,
        rates: moves.map((move, i) => zeroRate(curve, maturities[i]) + move),
      });
      return changed(opening, { curve: moved(model.curve), basicCurve: model.basicCurve && moved(model.basicCurve) });
    }
    case 'equity': {
      const { type1Share = 0 } = equity;
      const fall = shock.fall * (shock.type === 1 ? type1Share : 1 - type1Share);
      return changed(opening, { equity: { ...equity, marketValue: equity.marketValue * (1 - fall) } });
    }
    case 'property':
      return changed(opening, { property: { ...property, marketValue: property.marketValue * (1 - shock.fall) } });
    case 'spread':
      return changed(opening, { bonds: model.bonds.map((bond) => withWiderSpread(bond, basicDiscountFactors, shock)) });
    case 'expenses':
      return afterExpenseShock(opening, shock);
    case 'mortality':
      return afterMortalityShock(opening, shock, reaches);
    case 'lapses': {
      const scales = opening.cohorts.map((_, position) => (reaches(position) ? shock.scale : 1));
      return { ...opening, lapseShock: { scales, mostFall: shock.mostFall } };
    }
    case 'massLapse':
      return afterMassLapse(opening, shock.share, reaches);
  }
}

function changed({ model, allocation, shareCapital }: Opening, changes: Partial<SavingsModel>): Opening {
  return { ...openingOf({ ...model, allocation, ...changes }), shareCapital };
}

/** Expenses that follow the reserves have no inflation of their own, but take the extra like any other. */
function afterExpenseShock(opening: Opening, { rise, extraInflation }: ExpenseShock): Opening {
  const { modelPoints, expenseInflation, expenseRate } = opening.model;
  const dearer = changed(opening, {
    modelPoints: modelPoints.map((point) => ({ ...point, unitCost: point.unitCost * (1 + rise) })),
    expenseInflation: expenseInflation + extraInflation,
    expenseRate: expenseRate && expenseRate * (1 + rise),
  });
  return { ...dearer, expenseRateGrowth: extraInflation };
}

/** Each cohort that it reaches gets a table of its own, from its present age. A certain death stays certain. */
function afterMortalityShock(
  opening: Opening,
  { scale, addedInFirstYear }: Extract<PolicyShock, { kind: 'mortality' }>,
  reaches: Reaches,
): Opening {
  const mortalityTables = [...opening.model.mortalityTables];
  const shocked = (q: number, elapsed: number): number =>
    q === 1 ? 1 : Math.min(1, q * scale + (elapsed === 0 ? addedInFirstYear : 0));
  const modelPoints = opening.cohorts.map((cohort, position) => {
    if (!reaches(position)) return cohort;
    const { firstAge, qx } = mortalityTables[cohort.mortalityTable];
    mortalityTables.push({ firstAge: cohort.age, qx: qx.slice(cohort.age - firstAge).map(shocked) });
    return { ...cohort, mortalityTable: mortalityTables.length - 1 };
  });
  return changed(opening, { modelPoints, mortalityTables });
}

/** Those who leave are paid their reserves at once, by selling the same share of every asset. */
function afterMassLapse(opening: Opening, share: number, reaches: Reaches): Opening {
  const { model, marketValues, bondBookValue } = opening;
  const thinned = (cohort: Cohort): Cohort => ({
    ...cohort,
    count: cohort.count * (1 - share),
    reserve: cohort.reserve * (1 - share),
  });
  const modelPoints = opening.cohorts.map((cohort, position) => (reaches(position) ? thinned(cohort) : cohort));
  const paid = opening.reserves - sum(modelPoints.map(({ reserve }) => reserve));
  const assets = sum(Object.values(marketValues));
  const sold = paid < assets ? paid / assets : 1;
  const kept = 1 - sold;
  const left = <Holding extends SavingsModel['property']>(holding: Holding): Holding => ({
    ...holding,
    marketValue: kept * holding.marketValue,
    bookValue: kept * holding.bookValue,
  });
  return {
    ...changed(opening, {
      modelPoints,
      bonds: model.bonds.map((bond) => ({ ...bond, nominal: kept * bond.nominal, bookValue: kept * bond.bookValue })),
      equity: left(model.equity),
      property: left(model.property),
      cash: kept * model.cash - Math.max(0, paid - assets),
    }),
    realisedGains: {
      bonds: sold * (marketValues.bonds - bondBookValue),
      equity: sold * (marketValues.equity - model.equity.bookValue),
      property: sold * (marketValues.property - model.property.bookValue),
    },
  };
}
