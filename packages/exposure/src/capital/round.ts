import { codecOf, type ExposureCapital, type ExposureCapitalBatch, type ExposureProfile } from '@tailgrid/contracts';
import { step } from '@tailgrid/engine';
import { endOf } from '../book/book.ts';
import { streamFor } from '../models/streams.ts';
import { type Session, type Setup, setupOf } from '../rounds/workspace.ts';
import type { ExposureRequest } from '../settings.ts';
import { addOnEad, averageMaturity } from './add-on.ts';
import { assessCapital } from './assessment.ts';
import { addOnTradesOf, effectiveMaturityOf } from './exposures.ts';
import type { CapitalSettings } from './settings.ts';
import { timeWarningsOf } from './times.ts';

export const capitalTask = step<ExposureRequest, ExposureCapitalBatch, ExposureCapital>({
  name: 'capital',
  input: codecOf('ExposureCapitalBatch'),
  output: codecOf('ExposureCapital'),
  compute({ pass, eads, maturities }, workspace) {
    const { request, book } = workspace.once(setupOf);
    const trades = addOnTradesOf(pass, workspace);
    const sets = book.nettingSets.map(({ counterparty, positions }, i) => ({
      counterparty: counterparty.id,
      life: endOf(positions),
      internalModel: { ead: eads[i], maturity: maturities[i] },
      addOn: { ead: addOnEad(trades[i]), maturity: averageMaturity(trades[i]) },
    }));
    return assessCapital(request.capital as CapitalSettings, sets, streamFor(workspace, 'defaults'));
  },
});

/** Absent unless the request asks for it. */
export async function measureCapital(
  session: Session,
  profiles: readonly ExposureProfile[],
): Promise<ExposureCapital | undefined> {
  const { request, executor, pass, book } = session;
  if (!request.capital) return undefined;
  const byId = new Map(profiles.filter(({ scope }) => scope === 'nettingSet').map((profile) => [profile.id, profile]));
  const sets = book.nettingSets.map(({ id }) => byId.get(id) as ExposureProfile);
  const batch = {
    pass,
    eads: sets.map(({ ead }) => ead),
    maturities: sets.map((set) => effectiveMaturityOf(set, book.today)),
  };
  return capitalTask.runOn(executor, { label: 'simulating defaults' }, batch);
}

export function* capitalWarningsOf(setup: Setup, capital: ExposureCapital | undefined): Iterable<string> {
  const { request, book } = setup;
  if (!request.capital || !capital) return;
  const { ead, confidence } = request.capital;
  if (capital.total?.economicCapital === 0 && capital.total.ead > 0)
    yield `The loss at a confidence of ${confidence} is no more than the expected loss, so the economic capital is 0: defaults are too rare for that confidence.`;
  if (request.givenAmounts.length > 0) yield 'Capital covers the trades, and leaves out loans and settlement amounts.';
  if (ead === 'addOn' && book.nettingSets.some(({ margin }) => margin))
    yield 'The add-on EAD gives no credit for collateral.';
  yield* timeWarningsOf(setup);
}
