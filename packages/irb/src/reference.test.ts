import { describe, expect, test } from 'vitest';
import { expectClose } from '../../../test/support/reference.ts';
import { withoutShared } from '../../../test/support/shared.ts';
import { casesOf, loans, run } from './testing/run.ts';

const withoutRegime = ({ regime: _, ...loan }) => loan;
const single = (loan) => ({ regime: loan.regime, portfolio: loans(withoutRegime(loan)) });
const between = (opening, closing, method) => ({
  regime: closing[0].regime,
  portfolio: loans(...closing.map(withoutRegime)),
  attribution: { opening: loans(...opening.map(withoutRegime)), regime: opening[0].regime, method },
});
const weighted = async (loan) => (await run(single(loan))).table('exposures')[0];
const flows = (pairs, rest) => pairs.map(([time, amount]) => ({ ...rest, time, amount }));

/** For each system, the run file that gives a case's figures. */
const SYSTEMS = {
  annex5: weighted,
  rwa: weighted,

  async rwaInvalid(loan) {
    const { problems } = await run(single(loan)).catch((error) => error);
    return { errorField: problems.map(({ field }) => field.replace('portfolio[0].', '')).join() };
  },

  async derivatives({ pd, lgd, maturity }) {
    const curves = { pd: [pd], lgd: [lgd], maturity: [maturity] };
    const [point] = (await run({ portfolio: loans({ pd, lgd }), taylor: { curves } })).table('curves');
    const { dPd, dLgd, dMaturity, dPd2, dPdLgd, dPdMaturity, dLgdMaturity } = point;
    const crossed = { pdLgd: dPdLgd, pdMaturity: dPdMaturity, lgdMaturity: dLgdMaturity };
    return { pd: dPd, lgd: dLgd, maturity: dMaturity, pd2: dPd2, ...crossed };
  },

  // No floor or cap of crr is reached by these points, and its scaling is theirs.
  async taylor({ pd, lgd, maturity, relativeShock }) {
    const settings = { regime: 'crr', portfolio: loans({ pd, lgd, maturity }), taylor: { shocks: [relativeShock] } };
    const result = await run(settings);
    const [{ shares, ...changes }] = result.taylor.contributions;
    expectClose(result.table('taylor')[0], shares, { rel: 1e-12 });
    return {
      ...changes,
      sharesPercent: Object.fromEntries(Object.entries(shares).map(([term, share]) => [term, 100 * share])),
    };
  },

  async attribution({ opening, closing }) {
    const by = async (method) => (await run(between([opening], [closing], method))).attribution;
    const shapley = await by('shapley');
    const change = shapley.closingRwa - shapley.openingRwa;
    return { change, shapley, aumannShapley: await by('aumannShapley'), sequential: await by('sequential') };
  },

  portfolioAttribution: async ({ opening, closing, method }) =>
    (await run(between(opening, closing, method))).attribution,

  addOn: async ({ exposure, ...addOn }) => (await run({ ...single(exposure), addOns: [addOn] })).addOns[0],

  async vasicek({ x, ...pool }) {
    const [risk] = (await run({ pools: [{ id: 'a', ...pool, defaultRate: x }] })).table('vasicek');
    return { ...risk, cdfAtX: risk.cdf };
  },

  merton: async (firm) => (await run({ firms: [{ id: 'a', ...firm }] })).table('merton')[0],

  async effectiveMaturity({ cashFlows }) {
    const result = await run({ portfolio: loans({ pd: 0.01, lgd: 0.4 }), cashFlows: flows(cashFlows, { id: 'L0' }) });
    return result.table('exposures')[0];
  },

  async workoutLgd({ exposure, recoveries, referenceRate, addOnsTotal }) {
    const addOns = { cost: addOnsTotal / 2, downturn: addOnsTotal / 2 };
    const workouts = { recoveries: flows(recoveries, { id: 'a', exposure }), referenceRate, addOns };
    return (await run({ workouts })).table('workout-lgds')[0];
  },

  ccf: async (facility) => (await run({ conversionFactors: { history: [facility] } })).table('ccf-pools')[0],

  standaloneLoss: weighted,

  async pdCalibration({ gradesObligorsDefaults, margin, floor }) {
    const history = gradesObligorsDefaults.flatMap((years, grade) =>
      years.map(([obligors, defaults], year) => ({ grade, year, obligors, defaults })),
    );
    const { grades, monotone } = (await run({ pdScale: { history, margin, floor } })).pdScale;
    return { longRunAverage: grades.map((each) => each.longRunAverage), pd: grades.map(({ pd }) => pd), monotone };
  },
};

describe.skipIf(withoutShared)('the reference cases, through run files', () => {
  test.each(Object.keys(SYSTEMS))('%s', async (system) => {
    expect.hasAssertions();
    for (const { id, inputs, expected, tolerance } of casesOf(system))
      expectClose(await SYSTEMS[system](inputs), expected, tolerance, id);
  });
});
