import { bisect } from '@tailgrid/numerics';
import { bondPrice, redemptionYear } from '../bond-schedule.ts';
import type { Bond } from '../savings-model.ts';
import type { SpreadShock } from './shock.ts';

/** Leaves less than 1e-17 of any bond's value. */
const WIDEST_SPREAD = 40;

/** The bond with its spread widened, as far as it takes for its price to fall by what the shock says. */
export function withWiderSpread(bond: Bond, discountFactors: Float64Array, shock: SpreadShock): Bond {
  const { coupon, spread, creditQuality = 'unrated' } = bond;
  const last = redemptionYear(bond);
  const promised = Array.from({ length: last }, (_, i) => (i + 1 === last ? 1 + coupon : coupon));
  const priceAt = (someSpread: number): number =>
    bondPrice({ ...bond, nominal: 1, spread: someSpread }, discountFactors);
  const price = priceAt(spread);
  if (price <= 0) return bond;
  const fall = shock.fall(creditQuality, bond.modifiedDuration ?? modifiedDuration(promised, price));
  const target = Math.max(price * (1 - fall), priceAt(WIDEST_SPREAD));
  return { ...bond, spread: bisect((wider) => priceAt(wider) - target, spread, WIDEST_SPREAD) };
}

/** Of yearly cash flows, at the yield that gives them this price. */
function modifiedDuration(flows: readonly number[], price: number): number {
  const discount = bisect((factor) => presentValue(flows, factor) - price, 0, 4);
  const timed = flows.map((flow, i) => flow * (i + 1));
  return (presentValue(timed, discount) / price) * discount;
}

/** The first flow is a year from now. */
function presentValue(flows: readonly number[], yearlyDiscount: number): number {
  return flows.reduceRight((later, flow) => (later + flow) * yearlyDiscount, 0);
}
