import type { NmrfEligibility } from '@tailgrid/contracts';
import type { Calendar, Window } from '@tailgrid/market/dates';
import { countUpTo } from '@tailgrid/market/dates';
import type { Flag } from './flags.ts';
import { type ByStart, History, type ShockType } from './history.ts';
import { hasPosition, Position } from './losses/position.ts';
import { RULES } from './rules.ts';
import type { FactorInput, Series } from './settings.ts';

/** Markets seldom move by this multiple between two quotes, and a slip of unit is one of 100 or more. */
const LEAP = 20;

/** What the regulation's table gives a factor, if it has a class and one of that class's subcategories. */
export function tabulatedHorizon({ riskClass, subcategory }: FactorInput): number | undefined {
  return riskClass && subcategory ? (RULES.horizonOf[riskClass] as Record<string, number>)[subcategory] : undefined;
}

/** The standardised approach moves volatilities and prices in proportion, and rates and spreads by an amount. */
function standardWeightType({ riskClass, subcategory = '', swaptions }: FactorInput): ShockType | undefined {
  if (swaptions.length > 0 || /volatility/i.test(subcategory)) return 'relative';
  if (!riskClass || subcategory === 'other') return undefined;
  if (riskClass !== 'rates' && riskClass !== 'creditSpread') return 'relative';
  return subcategory ? 'absolute' : undefined;
}

/** A factor with its defaults filled in, as known on the reference date. */
export class Factor {
  readonly input: FactorInput;
  readonly id: string;
  /** Its place in the request. */
  readonly index: number;
  readonly liquidityHorizon: number;
  readonly returnType: ShockType;
  readonly riskWeightType: ShockType;
  readonly level?: number;
  readonly floor?: number;
  readonly eligibility?: NmrfEligibility;
  readonly modellable: boolean;
  readonly hasPosition: boolean;
  readonly #calendar: Calendar;
  readonly #referenceDate: number;
  #history?: History;
  #position?: Position;

  constructor(
    input: FactorInput,
    index: number,
    known: { calendar: Calendar; referenceDate: number; eligibility?: NmrfEligibility },
  ) {
    const { id, returnType = 'absolute', subcategory = '', observations, status } = input;
    const isPositive = returnType !== 'absolute' || input.swaptions.length > 0 || /volatility/i.test(subcategory);
    this.input = input;
    this.id = id;
    this.index = index;
    this.liquidityHorizon = (input.liquidityHorizon ?? tabulatedHorizon(input)) as number;
    this.returnType = returnType;
    this.riskWeightType = input.riskWeightType ?? standardWeightType(input) ?? (isPositive ? 'relative' : 'absolute');
    this.level = input.level ?? observations?.values[countUpTo(observations.dates, known.referenceDate) - 1];
    this.floor = input.floor ?? (isPositive ? 0 : undefined);
    this.eligibility = known.eligibility;
    this.modellable = status ? status === 'modellable' : Boolean(known.eligibility?.modellable);
    this.hasPosition = hasPosition(input);
    this.#calendar = known.calendar;
    this.#referenceDate = known.referenceDate;
  }

  /** Absent if it has no dated observations. */
  get history(): History | undefined {
    this.#history ??= this.input.observations && this.historyOf(this.input.observations);
    return this.#history;
  }

  get position(): Position {
    this.#position ??= new Position(this.input, this.level, this.floor);
    return this.#position;
  }

  /** Whether its losses depend on its value today. */
  get needsLevel(): boolean {
    const { swaptions, floor, riskWeight } = this.input;
    const relativeWeight = riskWeight !== undefined && this.riskWeightType === 'relative';
    return this.returnType !== 'absolute' || swaptions.length > 0 || floor !== undefined || relativeWeight;
  }

  get levelIsOld(): boolean {
    const { level, observations } = this.input;
    const lastDate = observations?.dates[countUpTo(observations.dates, this.#referenceDate) - 1] ?? this.#referenceDate;
    const age = this.#calendar.dayUpTo(this.#referenceDate) - this.#calendar.dayUpTo(lastDate);
    return level === undefined && age > RULES.returns.days;
  }

  get flags(): Flag[] {
    const { status, verifiablePrices } = this.input;
    const raised: Partial<Record<Flag, boolean>> = {
      declaredModellable: status === 'modellable' && !this.eligibility?.modellable,
      presumedVerifiable: this.hasPosition && this.modellable && !status && !verifiablePrices,
      noPosition: !this.hasPosition && !this.modellable,
      oldLevel: this.hasPosition && this.needsLevel && this.levelIsOld,
      mixedUnits: this.#leaps(),
    };
    return (Object.keys(raised) as Flag[]).filter((flag) => raised[flag]);
  }

  /** Anything after the reference date is left out. */
  historyOf({ dates, values }: Series): History {
    const days = new Int32Array(countUpTo(dates, this.#referenceDate));
    for (let i = 0; i < days.length; i++) days[i] = this.#calendar.dayUpTo(dates[i]);
    return new History(days, values, this.returnType);
  }

  returnCountIn(window: Window): number {
    return this.history?.returnCountIn(window) ?? this.input.returns.length;
  }

  /** Returns that the request gives are those of any window, and are matched by their places. */
  returnsIn(window: Window): ByStart {
    const { returns } = this.input;
    return this.history?.returnsIn(window) ?? { starts: [...returns.keys()], values: Float64Array.from(returns) };
  }

  /** A revaluation at each return. */
  lossesAt({ starts, values }: ByStart, flags?: Set<Flag>): ByStart {
    return { starts, values: values.map((shock) => this.position.lossAt(shock, this.returnType, flags)) };
  }

  /** From one value to the next, today's included. A factor that changes sign passes near 0, where ratios say nothing. */
  #leaps(): boolean {
    const { observations, level } = this.input;
    if (!observations) return false;
    const values = observations.values.slice(0, countUpTo(observations.dates, this.#referenceDate));
    if (level !== undefined) values.push(level);
    if (values.some((value) => value < 0)) return false;
    return values.some((value, i) => i > 0 && (value > LEAP * values[i - 1] || values[i - 1] > LEAP * value));
  }
}
