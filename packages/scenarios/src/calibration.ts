import {
  codecOf,
  type EconomyFit,
  type EconomyFitOrder,
  type ShiftFit,
  type ShiftFits,
  type ShiftOrder,
} from '@tailgrid/contracts';
import { type Executor, type Step, step, type Task } from '@tailgrid/engine';
import { fitEconomy } from '@tailgrid/market/economy';
import {
  calibrateRates,
  fitErrorsOf,
  parametersOf,
  type QuoteSettings,
  quoteBookOf,
  rateModelKey,
} from '@tailgrid/market/rates';
import { projectionOf } from './projection.ts';
import type { ScenariosRequest } from './request.ts';

export const fitStep: Step<ScenariosRequest, EconomyFitOrder, EconomyFit> = step({
  name: 'fit',
  input: codecOf('EconomyFitOrder'),
  output: codecOf('EconomyFit'),
  compute: (_order, { request }) => fitEconomy(request.economy, projectionOf(request)),
});

export const shiftTask: Task<ScenariosRequest, ShiftOrder, ShiftFit, ShiftFits> = {
  name: 'shift',
  batch: codecOf('ShiftOrder'),
  partial: codecOf('ShiftFit'),
  total: codecOf('ShiftFits'),
  evaluate({ shift }, { request: { economy, curve } }) {
    const rates = { [rateModelKey(economy.rates)]: { ...parametersOf(economy.rates), shift } };
    const { model, objective, swaptions } = calibrateRates(
      rates,
      quoteBookOf(economy.swaptions as QuoteSettings, curve),
    );
    return { shift, model, objective, rootMeanSquareError: fitErrorsOf(swaptions).rootMeanSquare };
  },
  fold: ({ fits }, fit) => ({ fits: [...fits, fit] }),
};

/** The model calibrated anew at each shift. */
export async function profileOf(shifts: readonly number[], executor: Executor<ScenariosRequest>): Promise<ShiftFit[]> {
  if (shifts.length === 0) return [];
  const { fits } = await executor.run(shiftTask, {
    label: 'calibrating at each shift',
    batches: shifts.length,
    initial: { fits: [] },
    batchAt: (index) => ({ shift: shifts[index] }),
    workAt: () => 0,
  });
  return fits;
}
