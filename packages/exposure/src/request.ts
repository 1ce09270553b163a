import { type Codec, checkedCodecOf, InvalidInput } from '@tailgrid/contracts';
import type { z } from 'zod';
import { swaptionsOf } from './book/swaptions.ts';
import { checkCapital } from './capital/checks.ts';
import { checkModels } from './models/checks.ts';
import { eachRow, refusal, within } from './refusal.ts';
import { cellRoundsOf } from './rounds/profiles.ts';
import { type Setup, setupOf } from './rounds/workspace.ts';
import { type ExposureRequest, exposureFields } from './settings.ts';

/** Profiles times their times. */
const MOST_POINTS = 400_000;
const MOST_ROUNDS = 100;

/** Every rule and limit of a request. */
export const exposureRequestSchema: z.ZodType<ExposureRequest> = exposureFields.superRefine((request, context) => {
  if (context.issues.length > 0) return;
  try {
    check(request);
  } catch (error) {
    if (!(error instanceof InvalidInput)) throw error;
    for (const { path = [], message } of error.problems) context.addIssue({ code: 'custom', path: [...path], message });
  }
});

export const exposureRequest: Codec<ExposureRequest> = checkedCodecOf('ExposureRequest', exposureRequestSchema);

function check(request: ExposureRequest): void {
  if (request.trades.length + request.newTrades.length === 0) throw refusal('trades', 'needs at least one trade');
  if (request.closedForms && !request.perTrade)
    throw refusal('closedForms', 'are those of single trades, and need perTrade');
  const setup = setupOf({ request });
  checkVolatilities(setup);
  checkTables(setup);
  checkModels(setup);
  checkCapital(setup);
  checkSize(setup);
}

function checkVolatilities({ book: { today } }: Setup): void {
  for (const [i, asset] of [...today.assets.values()].entries()) {
    const path = i === 0 ? ['market', 'hullWhite'] : ['market', 'currencies', i - 1, 'hullWhite'];
    if (asset.hullWhite) within(path, () => swaptionsOf(asset, today));
  }
}

function checkTables({ request, book }: Setup): void {
  eachRow('givenAmounts', request.givenAmounts, (row) => {
    book.counterpartyNamed(row.counterparty);
    if (book.today.clock.requiredTimeIn(row, 'time', 'date') < 0) throw refusal('date', 'is before market.asOf');
  });
  const groups = new Set([...book.counterparties.values()].map(({ group }) => group));
  eachRow('limits', request.limits, ({ group, from = 0, until = Infinity }) => {
    if (!groups.has(group)) throw refusal('group', `${JSON.stringify(group)} is not the group of any counterparty`);
    if (until <= from) throw refusal('until', `must be after from, ${from}, got ${until}`);
  });
}

function checkSize(setup: Setup): void {
  const { scopes, times } = setup.plan;
  if (scopes.length * times.length > MOST_POINTS) {
    const size = `${scopes.length} profiles of ${times.length} times pass the limit of ${MOST_POINTS} points`;
    throw refusal('trades', `${size}: set perTrade to false, give fewer times, or run groups apart`);
  }
  if (cellRoundsOf(setup).length > MOST_ROUNDS)
    throw refusal('paths', 'are too many for exact quantiles of so many profiles and times, at this level');
}
