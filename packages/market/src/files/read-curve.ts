import type { Curve } from '@tailgrid/contracts';
import { expm1 } from '@tailgrid/numerics';
import { checkedAt, derived, givesTable, type Located, type Setting, TableSource } from '@tailgrid/tables';
import { curveSchema } from '../curve.ts';
import type { SmithWilson } from '../smith-wilson.ts';
import { type CurveSource, curveFields, curveShape } from './curve-fields.ts';
import { curveOfTable } from './curve-table.ts';
import { fitToQuotes, tabulated } from './extrapolation.ts';
import { type Publication, publicationIn } from './publication.ts';
import { publishedRates, publishedSmithWilson, shockedRates } from './published-curves.ts';

export interface ReadCurve extends Located<Curve> {
  /** If the rates come from this method. */
  readonly smithWilson?: SmithWilson;
}

/** A curve from the regulator's files, from a table of maturities and rates, or by Smith-Wilson from either. */
export function readCurve(setting: Setting): ReadCurve {
  if (setting.at('maturities').given && !givesTable(setting)) return derived(setting, checkedAt(curveSchema, setting));
  const source = new TableSource(
    setting.at('file').overridden ? setting.without('maturities', 'rates') : setting,
    curveFields,
  );
  const publication = publicationIn(source);
  const options = setting.at('smithWilson');
  const ofMethod = (smithWilson: SmithWilson): ReadCurve => ({
    ...derived(options, tabulated(smithWilson, options), () => []),
    smithWilson,
  });
  if (publication && publication.kind !== 'rates') {
    refuseOptions(source, ['shock', 'compounding'], 'does not apply to a file of Smith-Wilson vectors');
    return ofMethod(publishedSmithWilson(source, publication));
  }
  const rates = publication ? regulatorsRates(source, publication) : ownRates(source);
  const { smithWilson } = source.options;
  return smithWilson ? ofMethod(fitToQuotes(rates.value, smithWilson, options)) : rates;
}

/** The same curve without its volatility adjustment, where the file has both: the regulator's workbook of rates does. */
export function readBasicCurve(setting: Setting): Located<Curve> | undefined {
  const isWorkbook = /\.xlsx$/i.test(String(setting.at('file').value));
  const hasOneCurve = ['sheet', 'smithWilson'].some((key) => setting.at(key).given);
  return isWorkbook && !hasOneCurve ? readCurve(setting.without('volatilityAdjustment')) : undefined;
}

function regulatorsRates(source: CurveSource, publication: Publication): Located<Curve> {
  refuseOptions(source, ['compounding'], "does not apply to the regulator's rates, which are annual");
  const { shock, volatilityAdjustment, smithWilson } = source.options;
  if (smithWilson?.instruments === 'parSwaps') {
    throw source.setting.at('smithWilson').at('instruments').refusal("must be zeroRates for the regulator's rates");
  }
  const curve = publishedRates(source, publication);
  if (!shock) return curve;
  const basic = volatilityAdjustment ? publicationIn(source, false) : undefined;
  return shockedRates(source, curve, (basic ? publishedRates(source, basic) : curve).value, shock);
}

function ownRates(source: CurveSource): Located<Curve> {
  const curve = curveOfTable(source.read(curveShape));
  refuseOptions(source, ['country', 'volatilityAdjustment', 'shock'], "applies only to the regulator's files");
  if (source.options.smithWilson?.instruments === 'parSwaps')
    refuseOptions(source, ['compounding'], 'applies only to zero rates');
  if (source.options.compounding !== 'continuous') return curve;
  return derived(curve, { ...curve.value, rates: curve.value.rates.map(expm1) });
}

function refuseOptions(
  { options, setting }: CurveSource,
  keys: readonly (keyof CurveSource['options'])[],
  message: string,
): void {
  const key = keys.find((candidate) => options[candidate]);
  if (key) throw setting.at(key).refusal(message);
}

/** The rates, and the alpha that gave them if they come from Smith-Wilson. */
export function inspectCurve(setting: Setting): Curve & { alpha?: number } {
  const { value, smithWilson } = readCurve(setting);
  return smithWilson ? { ...value, alpha: smithWilson.alpha } : value;
}
