import type { NmrfEligibility } from '@tailgrid/contracts';
import type { Calendar, Window } from './calendar.ts';
import { countUpTo } from './dates.ts';
import type { Flag } from './flags.ts';
import { type ByStart, History, type ShockType } from './history.ts';
import { hasPosition, Position } from './losses/position.ts';
import { RULES } from './rules.ts';
import type { FactorInput, Series } from './settings.ts';

/** What the regulation's table gives a factor, if it has a class and one of that class's subcategories. */
export function tabulatedHorizon({ riskClass, subcategory }: FactorInput): number | undefined {
  return riskClass && subcategory ? (RULES.horizonOf[riskClass] as Record<string, number>)[subcategory] : undefined;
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
    this.riskWeightType = input.riskWeightType ?? (isPositive ? 'relative' : 'absolute');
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

  get flags(): Flag[] {
    const { status, level, verifiablePrices, observations } = this.input;
    const lastDate = observations?.dates[countUpTo(observations.dates, this.#referenceDate) - 1] ?? this.#referenceDate;
    const age = this.#calendar.dayUpTo(this.#referenceDate) - this.#calendar.dayUpTo(lastDate);
    const raised: Partial<Record<Flag, boolean>> = {
      declaredModellable: status === 'modellable' && !this.eligibility?.modellable,
      presumedVerifiable: this.hasPosition && this.modellable && !status && !verifiablePrices,
      noPosition: !this.hasPosition && !this.modellable,
      oldLevel: this.hasPosition && this.needsLevel && level === undefined && age > RULES.returns.days,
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
}
