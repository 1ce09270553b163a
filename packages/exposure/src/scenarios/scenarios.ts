import type { ExposurePass } from '@tailgrid/contracts';
import { log } from '@tailgrid/numerics';
import { type Asset, priceDriverOf, type Today } from '../book/today.ts';
import { correlatorOf, dynamicsOf, rateModelOf, shockSourceOf } from '../models/choices.ts';
import type { ExposureRequest } from '../settings.ts';
import { timeline } from '../time.ts';
import { cellForm, constantForm, type Form, minus, plus, shifted, valueIn } from './form.ts';
import { volatilityPiecesOf } from './hull-white.ts';
import type { Correlator, Driver, NormalLaw, RateModel, Run, ShockSource, Stage } from './model.ts';

type Evolution = (path: number, scenario: Float64Array) => void;

/** The whole market on a path, at every time that a price needs, and the logs of the prices that it implies. */
export class Scenarios implements Stage {
  readonly request: ExposureRequest;
  readonly pass: ExposurePass;
  readonly today: Today;
  readonly times: readonly number[];
  readonly #points: ReadonlyMap<number, number>;
  readonly #laws = new Map<number, NormalLaw>();
  readonly #rates = new Map<Asset, RateModel>();
  readonly #firstLogSpots = new Map<Asset, number>();
  readonly #drivers: Driver[] = [];
  readonly #shocks: Float64Array[] = [];
  readonly #evolutions: Evolution[] = [];
  readonly #draw: ShockSource;
  readonly #correlate: Correlator;
  #cells = 0;

  constructor(run: Run, needed: Iterable<number>) {
    ({ request: this.request, pass: this.pass, today: this.today } = run);
    const assets = [...run.today.assets.values()];
    const times = timeline([0, ...needed]);
    const changes = assets.flatMap((asset) => volatilityPiecesOf(asset, run).slice(0, -1));
    const horizon = times[times.length - 1];
    this.times = timeline([...times, ...changes.map(({ until }) => Math.min(until, horizon))]);
    this.#points = new Map(this.times.map((time, point) => [time, point]));
    for (const asset of assets) if (asset.kind === 'currency') this.#addRates(asset);
    for (const asset of assets) if (asset !== run.today.base) this.#addPrice(asset);
    this.#draw = shockSourceOf(this, this.#drivers);
    this.#correlate = correlatorOf(this, this.#drivers);
  }

  /** The length of a scenario. */
  get cells(): number {
    return this.#cells;
  }

  reserve(cells: number): number {
    this.#cells += cells;
    return this.#cells - cells;
  }

  declareNormal(cell: number, law: NormalLaw): void {
    this.#laws.set(cell, law);
  }

  lawOf(cell: number): NormalLaw | undefined {
    return this.#laws.get(cell);
  }

  /** Adds a cell that follows from the earlier ones, such as an average so far. */
  derive(compute: (scenario: Float64Array, path: number) => number): Form {
    const cell = this.reserve(1);
    this.#evolutions.push((path, scenario) => {
      scenario[cell] = compute(scenario, path);
    });
    return cellForm(cell);
  }

  generate(path: number, scenario: Float64Array): void {
    this.#draw(path, this.#shocks);
    this.#correlate(path, this.#shocks, scenario);
    for (const evolve of this.#evolutions) evolve(path, scenario);
  }

  pointOf(time: number): number {
    const point = this.#points.get(time);
    if (point === undefined) throw new RangeError(`time ${time} is not simulated`);
    return point;
  }

  /** Of one unit of an asset delivered at `maturity`, in units of that asset at `time`. */
  logBond(asset: Asset, time: number, maturity: number): Form {
    const rates = this.#rates.get(asset);
    return rates?.logBond(this.pointOf(time), maturity) ?? constantForm(asset.logDiscount(maturity - time));
  }

  logSpot(asset: Asset, time: number): Form {
    const first = this.#firstLogSpots.get(asset);
    return first === undefined ? constantForm(0) : cellForm(first + this.pointOf(time));
  }

  /** Of one unit of an asset delivered at `maturity`, in the market's currency at `time`. */
  logDelivery(asset: Asset, time: number, maturity: number): Form {
    const bond = this.logBond(asset, time, maturity);
    return asset === this.today.base ? bond : plus(this.logSpot(asset, time), bond);
  }

  logDeflator(time: number, asset: Asset = this.today.base): Form {
    return this.#rates.get(asset)?.logDeflator(this.pointOf(time)) ?? constantForm(asset.logDiscount(time));
  }

  #shocksFor(drivers: readonly Driver[]): Float64Array[] {
    const rows = drivers.map(() => new Float64Array(this.times.length - 1));
    this.#drivers.push(...drivers);
    this.#shocks.push(...rows);
    return rows;
  }

  #addRates(currency: Asset): void {
    const model = rateModelOf(currency, this);
    const shocks = this.#shocksFor(model.drivers);
    this.#rates.set(currency, model);
    this.#evolutions.push((path, scenario) => model.evolve(path, shocks, scenario));
  }

  #addPrice(asset: Asset): void {
    const dynamics = dynamicsOf(asset, this);
    const [shocks] = this.#shocksFor([{ name: priceDriverOf(asset), layer: 0 }]);
    const first = this.reserve(this.times.length);
    const trends = this.times.map((time) => shifted(this.#logGrowth(asset, time), log(asset.spot)));
    const logMartingale = new Float64Array(trends.length);
    this.#firstLogSpots.set(asset, first);
    this.#evolutions.push((path, scenario) => {
      dynamics.evolve(path, shocks, logMartingale);
      for (let point = 0; point < trends.length; point++)
        scenario[first + point] = logMartingale[point] + valueIn(scenario, trends[point]);
    });

    const { volatility } = dynamics;
    if (volatility === undefined || trends.some(({ cells }) => cells.length > 0)) return;
    for (const [point, time] of this.times.entries()) {
      const mean = trends[point].constant - (volatility * volatility * time) / 2;
      this.declareNormal(first + point, { mean, deviation: volatility * Math.sqrt(time), deflatedMean: mean });
    }
  }

  #logGrowth(asset: Asset, time: number): Form {
    if (asset.drift !== undefined && !this.pass.riskNeutral) return constantForm(asset.drift * time);
    return minus(this.logDeflator(time, asset), this.logDeflator(time));
  }
}
