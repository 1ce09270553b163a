import { eachRow, enter, named, refusal, within } from '../refusal.ts';
import type { Setup } from '../rounds/workspace.ts';
import { factorKeyOf } from './economic.ts';
import { type CapitalObligor, type CapitalSettings, sharesOf } from './settings.ts';
import { checkFirstYear } from './times.ts';

const MOST_FACTORS = 200;
/** Scenarios times obligors. */
const MOST_DRAWS = 500_000_000;

/** Throws `InvalidInput` if capital is asked for, and cannot be worked out as asked. */
export function checkCapital(setup: Setup): void {
  const { capital } = setup.request;
  if (!capital) return;
  within(['capital'], () => {
    checkObligors(capital, setup);
    checkFactors(capital);
    checkOptions(capital);
  });
  if (capital.ead === 'internalModel') checkFirstYear(setup);
}

function checkObligors({ obligors }: CapitalSettings, { book }: Setup): void {
  const byId = new Map<string, CapitalObligor>();
  eachRow('obligors', obligors, (row) => enter(byId, 'id', row.id, row));
  const owing = new Set(book.nettingSets.map(({ counterparty }) => counterparty.id));
  const missing = [...owing].find((id) => !byId.has(id));
  if (missing !== undefined) throw refusal('obligors', `needs a row for the counterparty ${JSON.stringify(missing)}`);
  const guarantors = new Set(obligors.map(({ guarantor }) => guarantor));
  const stated = (['revenue', 'standardWeight'] as const).filter((column) =>
    obligors.some((row) => row[column] !== undefined),
  );
  eachRow('obligors', obligors, (row) => {
    const { id, guarantor } = row;
    if (!owing.has(id) && !book.counterparties.has(id) && !guarantors.has(id))
      throw refusal('id', `${JSON.stringify(id)} is neither a counterparty nor a guarantor`);
    if (guarantor === id) throw refusal('guarantor', 'must be another obligor');
    if (guarantor !== undefined) named(byId, 'guarantor', guarantor, 'among the obligors');
    if (!owing.has(id) && row.revenue) throw refusal('revenue', 'does not apply to an obligor without trades');
    const lacking = stated.find((column) => owing.has(id) && row[column] === undefined);
    if (lacking)
      throw refusal(lacking, 'is required, since other counterparties have one and the total needs them all');
  });
}

function checkFactors(capital: CapitalSettings): void {
  const { obligors, scenarios } = capital;
  for (const column of ['sector', 'country'] as const) {
    const isGiven = obligors.some((row) => row[column]);
    if (!isGiven && capital[`${column}Share`] !== undefined)
      throw refusal(`${column}Share`, `needs obligors with a ${column}`);
    const lacking = obligors.findIndex((row) => !row[column]);
    if (isGiven && lacking >= 0)
      throw refusal(['obligors', lacking, column], 'is required, since other obligors have one');
    checkSpellings(obligors, column);
  }
  const { sectorShare, countryShare } = sharesOf(capital);
  if (sectorShare + countryShare > 1)
    throw refusal('sectorShare', `and countryShare may add up to at most 1, got ${sectorShare} and ${countryShare}`);
  if (new Set(obligors.map(factorKeyOf)).size > MOST_FACTORS)
    throw refusal('obligors', `may have at most ${MOST_FACTORS} pairs of sector and country`);
  if (scenarios * obligors.length > MOST_DRAWS)
    throw refusal('scenarios', `must be at most ${Math.floor(MOST_DRAWS / obligors.length)} for so many obligors`);
}

/** Two spellings would be two factors, and so diversify the capital down. */
function checkSpellings(obligors: readonly CapitalObligor[], column: 'sector' | 'country'): void {
  const spellings = new Map<string, string>();
  eachRow('obligors', obligors, ({ [column]: name = '' }) => {
    const key = name.normalize('NFKC').toLowerCase().replace(/[\s.]/g, '');
    const first = spellings.get(key) ?? name;
    if (first !== name)
      throw refusal(column, `${JSON.stringify(name)} is nearly ${JSON.stringify(first)}; spell them alike`);
    spellings.set(key, name);
  });
}

function checkOptions(capital: CapitalSettings): void {
  const { hurdle, beta, marketPremium, ownFunds, obligors } = capital;
  if ((beta === undefined) !== (marketPremium === undefined)) throw refusal('beta', 'and marketPremium go together');
  if (hurdle !== undefined && beta !== undefined)
    throw refusal('hurdle', 'give this or beta and marketPremium, not both');
  if ((hurdle ?? beta) !== undefined && obligors.every(({ revenue }) => revenue === undefined))
    throw refusal(hurdle === undefined ? 'beta' : 'hurdle', 'applies only to obligors with a revenue');
  const idle = (['otherRwa', 'marketCapital', 'operationalCapital'] as const).find((key) => capital[key] !== undefined);
  if (idle && ownFunds === undefined) throw refusal(idle, 'serves the solvency ratios, which need ownFunds');
}
