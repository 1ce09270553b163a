import { exp } from '@tailgrid/numerics';
import type { Today } from '../book/today.ts';
import { type EarlyExercise, type ExerciseValue, valuesOnGrid } from '../pricing/exercise-grid.ts';
import { valuesByRegression } from '../pricing/regression.ts';
import { LOG_OF_ZERO } from '../pricing/term.ts';
import { constantForm, valueIn } from '../scenarios/form.ts';
import type { Scenarios } from '../scenarios/scenarios.ts';
import type { Trade } from '../settings.ts';
import { timeline } from '../time.ts';
import { type Contract, type Option, type Product, required } from './contract.ts';
import { logOrZero, OPTION_FIELDS, optionContract, spacedTimes, vanillaOf } from './options.ts';

export function earlyExerciseOf(trade: Trade, today: Today): EarlyExercise {
  const vanilla = vanillaOf(trade, today, 0.01);
  const isBermudan = trade.type.startsWith('bermudan');
  const dates = isBermudan ? spacedTimes(trade, today, required(trade, 'exercises')) : undefined;
  return {
    ...vanilla,
    spot: vanilla.asset.spot,
    exercises: dates && timeline(dates.filter((time) => time >= 0)),
    logDiscount: today.base.logDiscount,
    carry: (from, to) => today.carry(vanilla.asset, from, to),
  };
}

/** The times at which the option is priced, and those at which the holder may end it before the last of them. */
function decisionTimes({ exercises = [] }: EarlyExercise, times: readonly number[]): number[] {
  return timeline([...times, ...exercises.filter((time) => time < times[times.length - 1])]);
}

function contract(trade: Trade, today: Today): Contract {
  const option = earlyExerciseOf(trade, today);
  const vanilla = vanillaOf(trade, today);
  const endsEarly = trade.exercise === 'optimal';
  const valuesAt = ({ pass }: Scenarios, times: readonly number[]): ExerciseValue[] => {
    const regression = pass.regressions.find((fit) => fit.trade === trade.id);
    return regression ? valuesByRegression(option, regression, times) : valuesOnGrid(option, times);
  };

  const prices: Option['prices'] = (scenarios, priced) => {
    const times = endsEarly ? decisionTimes(option, priced) : priced;
    let ended = constantForm(0);
    const logValues = valuesAt(scenarios, times).map(({ value, isExercised }, i) => {
      const [logSpot, before] = [scenarios.logSpot(vanilla.asset, times[i]), ended];
      const spotIn = (cells: Float64Array): number => exp(valueIn(cells, logSpot));
      if (endsEarly) ended = scenarios.derive((cells) => valueIn(cells, before) || Number(isExercised(spotIn(cells))));
      return scenarios.derive((cells) => (valueIn(cells, before) ? LOG_OF_ZERO : logOrZero(value(spotIn(cells)))));
    });
    return priced.map((time) => [{ amount: 1, logPrice: logValues[times.indexOf(time)] }]);
  };
  const events = option.exercises ?? [option.maturity];
  return { ...optionContract(trade, vanilla, prices, endsEarly ? option.exercises : []), events };
}

export const american: Product = { fields: [...OPTION_FIELDS, 'exercise', 'pricing'], contract };
export const bermudan: Product = { fields: [...american.fields, 'exercises', 'start', 'startDate'], contract };
