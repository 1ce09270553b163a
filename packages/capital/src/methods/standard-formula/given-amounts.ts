import { InvalidInput, type RiskModule } from '@tailgrid/contracts';
import { sum } from '@tailgrid/numerics';
import type { StandardFormulaMethod } from './settings.ts';

/** Of the basic SCR, but for a charge on the expenses of unit-linked business (Article 204 of the regulation). */
const MOST_OPERATIONAL_SHARE = 0.3;

/** The SCR of Directive 2009/138/EC, Article 103. With neither amount given, it is the basic SCR itself. */
export function withGivenAmounts(basic: RiskModule, method: StandardFormulaMethod): RiskModule {
  const { operationalCapital: operational, lossAbsorbingAdjustment: adjustment } = method;
  const given = Object.entries({ operational, adjustment }).flatMap(([name, capital]) =>
    capital === undefined ? [] : [{ name, capital, standardError: 0, parts: [] }],
  );
  if (given.length === 0) return basic;
  const parts = [basic, ...given];
  const capital = sum(parts.map((part) => part.capital));
  if (capital < 0) {
    const loss = rounded(lossToAbsorb(basic, method));
    const message = `cannot absorb more than the basic SCR and the operational capital, ${loss} together, got ${adjustment}`;
    throw new InvalidInput({ path: ['method', 'lossAbsorbingAdjustment'], message });
  }
  return { name: 'scr', capital, standardError: basic.standardError, parts };
}

/** `taxRate` is that of the model, if it has one. */
export function givenAmountWarnings(basic: RiskModule, method: StandardFormulaMethod, taxRate?: number): string[] {
  const { operationalCapital = 0, lossAbsorbingAdjustment = 0 } = method;
  const mostTaxSaved = taxRate === undefined ? Infinity : taxRate * lossToAbsorb(basic, method);
  return [
    operationalCapital > MOST_OPERATIONAL_SHARE * basic.capital &&
      `The operationalCapital is over ${100 * MOST_OPERATIONAL_SHARE}% of this basic SCR. The regulation caps it at that share of the gross one, unit-linked business apart: check its unit, and that it is for this business alone.`,
    lossAbsorbingAdjustment < 0 &&
      'The basic SCR is already net of any bonuses that the model cuts after a shock, and it is before tax. The lossAbsorbingAdjustment must leave those bonuses out, or they count twice.',
    -lossAbsorbingAdjustment > mostTaxSaved &&
      `The lossAbsorbingAdjustment is more than the tax that the loss could save, ${rounded(mostTaxSaved)} at the fund's taxRate of ${taxRate}: either it counts bonuses twice, or own funds bear too little tax.`,
  ].filter((warning) => warning !== false);
}

function lossToAbsorb(basic: RiskModule, { operationalCapital = 0 }: StandardFormulaMethod): number {
  return basic.capital + operationalCapital;
}

function rounded(amount: number): number {
  return Number(amount.toPrecision(6));
}
