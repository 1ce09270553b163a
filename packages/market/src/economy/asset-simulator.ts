import type { AssetFit } from '@tailgrid/contracts';
import type { AssetContext, Simulated } from '../asset-model.ts';
import type { RatePath } from '../rates/model.ts';
import type { AssetSettings } from './asset-settings.ts';
import { assetModelsOf } from './assets.ts';
import { DriverGains, type FillNormals } from './driver-gains.ts';

/** Simulates everything beside nominal rates, given their path. */
export interface AssetSimulator extends Simulated {
  simulate(rates: RatePath, fillNormals: FillNormals): void;
}

/** One for a model's own shocks, and two for each of its drivers. */
const STREAMS_PER_MODEL = 5;

export function assetSimulator(settings: AssetSettings, fit: AssetFit, context: AssetContext): AssetSimulator {
  const { horizon } = context;
  const models = assetModelsOf(settings, context).map((model, i) => {
    const [paths, stream] = [model.paths(fit.models[i]), 1 + model.slot * STREAMS_PER_MODEL];
    const drivers = model.drivers.map((driver, j) => ({ ...driver, stream: stream + 1 + 2 * j }));
    return { paths, stream, drivers, shocks: new Float64Array(horizon * paths.shocksPerYear) };
  });
  const gains = new DriverGains(
    models.flatMap(({ drivers }) => drivers),
    fit,
    horizon,
  );
  return {
    series: new Map(models.flatMap(({ paths }) => [...paths.series])),
    unexpectedInflation: models.find(({ paths }) => paths.unexpectedInflation)?.paths.unexpectedInflation,
    martingales: models.flatMap(({ paths }) => paths.martingales),
    claims: models.flatMap(({ paths }) => paths.claims),
    tables: (terms) => models.flatMap(({ paths }) => paths.tables(terms)),
    simulate(rates, fillNormals) {
      if (models.length > 0) gains.draw(rates, fillNormals);
      for (const { paths, stream, drivers, shocks } of models) {
        fillNormals(stream, shocks);
        paths.simulate(
          rates,
          drivers.map((driver) => gains.of(driver)),
          shocks,
        );
      }
    },
  };
}
