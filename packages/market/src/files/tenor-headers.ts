/** The key of a spot rate in an export of the ECB's Data Portal, such as (YC.B.U2.EUR.4F.G_N_A.SV_C_YM.SR_1Y6M). */
const ECB_SPOT_RATE = /\bYC\.[\w.]+\.SR_(?=\d)(?:(\d+)Y)?(?:(\d+)M)?\b/;
const TENOR =
  /(?<![\d.,])(\d+(?:[.,]\d+)?)[ _-]?(d|days?|w|wks?|weeks?|m|mos?|mois|months?|y|yrs?|years?|ans?)(?![a-z\d])/gi;
const PLAIN_YEARS = /^\d{1,2}(?:[.,]\d+)?$/;
const DAYS: Record<string, number> = { d: 1, w: 7 };

/** The tenor, in years, that a header names: 0.25, 3M, "3 Mo", "swap 10Y (%)". A header with two names none. */
export function tenorOfHeader(header: string): { tenor: number; isEcbSpotRate: boolean } | undefined {
  const key = ECB_SPOT_RATE.exec(header);
  const tenor = key ? (12 * Number(key[1] ?? 0) + Number(key[2] ?? 0)) / 12 : writtenTenor(header);
  return tenor ? { tenor, isEcbSpotRate: key !== null } : undefined;
}

function writtenTenor(header: string): number | undefined {
  const numberOf = (digits: string): number => Number(digits.replace(',', '.'));
  if (PLAIN_YEARS.test(header)) return numberOf(header);
  const tenors = [...header.matchAll(TENOR)].map(([, digits, word]) => {
    const [count, unit] = [numberOf(digits), word[0].toLowerCase()];
    return unit in DAYS ? (count * DAYS[unit]) / 365 : unit === 'm' ? count / 12 : count;
  });
  return tenors.length === 1 && !/\d[ymwd]\d/i.test(header) ? tenors[0] : undefined;
}
