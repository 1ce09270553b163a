import { exp } from '@tailgrid/numerics';
import { eachRow, refusal } from '../refusal.ts';
import type { ExposureRequest } from '../settings.ts';

/** The hazard rate up to a time. The last piece goes on for ever. */
interface HazardPiece {
  readonly until: number;
  readonly rate: number;
}

export interface Credit {
  readonly lgd: number;
  readonly pieces: readonly HazardPiece[];
}

interface Party {
  readonly id: string;
  readonly lgd: number;
  readonly hazardRate?: number;
  readonly spread?: number;
}

/** The integral of the hazard rate. */
export function hazardTo({ pieces }: Pick<Credit, 'pieces'>, time: number): number {
  let [hazard, from] = [0, 0];
  for (const [i, { until, rate }] of pieces.entries()) {
    const to = i === pieces.length - 1 ? time : Math.min(until, time);
    hazard += rate * Math.max(to - from, 0);
    from = until;
  }
  return hazard;
}

export const survivalTo = (credit: Credit, time: number): number => exp(-hazardTo(credit, time));

/** Absent if the party has no default risk in its own row. */
export function flatCreditOf({ lgd, hazardRate, spread }: Party): Credit | undefined {
  if (spread === undefined)
    return hazardRate === undefined ? undefined : { lgd, pieces: [{ until: 0, rate: hazardRate }] };
  if (hazardRate !== undefined) throw refusal('spread', 'give this or hazardRate, not both');
  return { lgd, pieces: [{ until: 0, rate: spread / lgd }] };
}

/** The term structures of default risk, by party. A spread is the mean, from today, of the hazard rate times the LGD. */
export function creditCurvesOf({ creditCurves, counterparties, bank }: ExposureRequest): Map<string, Credit> {
  const parties = new Map<string, Party>(
    [...counterparties, ...(bank ? [bank] : [])].map((party) => [party.id, party]),
  );
  const curves = new Map<string, { lgd: number; pieces: HazardPiece[] }>();
  eachRow('creditCurves', creditCurves, ({ party: id, until, hazardRate, spread }) => {
    const party = parties.get(id);
    if (!party) throw refusal('party', `${JSON.stringify(id)} is neither among the counterparties nor the bank`);
    if ((party.hazardRate ?? party.spread) !== undefined) throw refusal('party', 'has a flat hazardRate or spread too');
    if ((hazardRate === undefined) === (spread === undefined))
      throw refusal('hazardRate', 'give exactly one of this and spread');
    const curve = curves.get(id) ?? { lgd: party.lgd, pieces: [] };
    const from = curve.pieces.at(-1)?.until ?? 0;
    if (until <= from) throw refusal('until', `must be after the party's row before it, ${from}, got ${until}`);
    const rate = hazardRate ?? (((spread ?? 0) * until) / party.lgd - hazardTo(curve, from)) / (until - from);
    if (rate < 0) throw refusal('spread', 'falls so fast that the hazard rate would be below 0');
    curve.pieces.push({ until, rate });
    curves.set(id, curve);
  });
  return curves;
}
