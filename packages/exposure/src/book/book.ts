import { type Contract, refuseFields } from '../products/contract.ts';
import { contractOf } from '../products/index.ts';
import { eachRow, enter, named, refusal, within } from '../refusal.ts';
import type { ExposureRequest, Trade } from '../settings.ts';
import { type Credit, creditCurvesOf, flatCreditOf } from './credit.ts';
import { type Margin, marginOf } from './margin.ts';
import { Today } from './today.ts';

export interface Position {
  readonly trade: Trade;
  readonly contract: Contract;
  readonly isNew: boolean;
  /** Its maturity, or the break that comes first. */
  end: number;
}

export interface NettingSet {
  readonly id: string;
  readonly counterparty: Counterparty;
  readonly margin?: Margin;
  readonly positions: Position[];
}

export interface Counterparty {
  readonly id: string;
  readonly group: string;
  readonly credit?: Credit;
  readonly wrongWay?: number;
}

/** Of a book that names none. */
const SOLE_COUNTERPARTY = 'counterparty';

export const endOf = (positions: readonly Position[]): number =>
  positions.reduce((last, { end }) => Math.max(last, end), 0);

/** The trades of a request, in their netting sets and with their counterparties. Making it checks them. */
export class Book {
  readonly today: Today;
  readonly bank?: Credit;
  readonly counterparties = new Map<string, Counterparty>();
  readonly positions = new Map<string, Position>();
  readonly #request: ExposureRequest;
  readonly #agreements = new Map<string, { counterparty?: string; margin?: Margin }>();
  readonly #sets = new Map<string, NettingSet>();

  constructor(request: ExposureRequest) {
    const { bank } = request;
    this.#request = request;
    this.today = within(['market'], () => new Today(request.market));
    const curves = creditCurvesOf(request);
    eachRow('counterparties', request.counterparties, (row) => {
      const { id, group = id, wrongWay } = row;
      const credit = flatCreditOf(row) ?? curves.get(id);
      if (id === bank?.id) throw refusal('id', "is the bank's own");
      if (wrongWay && !credit) throw refusal('wrongWay', 'needs a hazardRate, a spread or rows of creditCurves');
      enter(this.counterparties, 'id', id, { id, group, credit, wrongWay });
    });
    this.bank = bank && (within(['bank'], () => flatCreditOf(bank)) ?? curves.get(bank.id));
    if (bank && !this.bank) throw refusal('bank', 'needs a hazardRate, a spread or rows of creditCurves');

    eachRow('nettingSets', request.nettingSets, (row) => {
      if (row.counterparty !== undefined) this.counterpartyNamed(row.counterparty);
      enter(this.#agreements, 'id', row.id, { counterparty: row.counterparty, margin: marginOf(row) });
    });
    for (const table of ['trades', 'newTrades'] as const)
      eachRow(table, request[table], (trade) => this.#add(trade, table === 'newTrades'));
    eachRow('terminations', request.terminations, (row) => {
      const position = named(this.positions, 'trade', row.trade, 'among the trades');
      position.end = Math.min(position.end, this.#notPast(this.today.clock.timeIn(row, 'time', 'date'), 'date'));
    });
  }

  /** Those that have trades. A trade outside any agreement is a set of its own. */
  get nettingSets(): NettingSet[] {
    return [...this.#sets.values()];
  }

  /** If there is a table of counterparties, it must list them all. */
  counterpartyNamed(id: string): Counterparty {
    if (this.#request.counterparties.length === 0 && !this.counterparties.has(id))
      this.counterparties.set(id, { id, group: id });
    return named(this.counterparties, 'counterparty', id, 'among the counterparties');
  }

  #add(trade: Trade, isNew: boolean): void {
    const contract = contractOf(trade, this.today);
    const position = { trade, contract, isNew, end: Math.min(contract.maturity, this.#breakOf(trade)) };
    enter(this.positions, 'id', trade.id, position);
    this.#setOf(trade).positions.push(position);
  }

  #breakOf(trade: Trade): number {
    const time = this.today.clock.timeIn(trade, 'breakTime', 'breakDate');
    if (time === undefined) refuseFields(trade, ['breakType', 'assumeExercised'], 'needs a breakTime or a breakDate');
    else if (!trade.breakType) throw refusal('breakType', 'is required with a break: mandatory or optional');
    if (trade.breakType === 'mandatory') refuseFields(trade, ['assumeExercised'], 'applies only to an optional break');
    return trade.breakType === 'mandatory' || trade.assumeExercised ? this.#notPast(time, 'breakDate') : Infinity;
  }

  #notPast(time: number | undefined, field: string): number {
    if (time !== undefined && time < 0) throw refusal(field, 'is before market.asOf');
    return time ?? Infinity;
  }

  #setOf({ id: tradeId, nettingSet, counterparty: given }: Trade): NettingSet {
    const id = nettingSet ?? tradeId;
    const known = this.#sets.get(id);
    const isLoneTrade = known !== undefined && known.positions[0].trade.nettingSet === undefined;
    if (nettingSet === undefined ? known || this.#agreements.has(id) : isLoneTrade)
      throw refusal('nettingSet', `${JSON.stringify(id)} names both a netting set and a trade outside any`);
    const isListed = nettingSet !== undefined && this.#agreements.size > 0;
    const agreement = isListed ? named(this.#agreements, 'nettingSet', id, 'among the nettingSets') : {};

    const owner = known?.counterparty.id ?? agreement.counterparty;
    if (given !== undefined && owner !== undefined && given !== owner)
      throw refusal('counterparty', `must be that of its netting set, ${JSON.stringify(owner)}`);
    const counterparty = this.counterpartyNamed(owner ?? given ?? this.#soleCounterparty());
    return known ?? enter(this.#sets, 'nettingSet', id, { id, counterparty, margin: agreement.margin, positions: [] });
  }

  #soleCounterparty(): string {
    const { counterparties, nettingSets, trades, newTrades } = this.#request;
    if (counterparties.length === 1) return counterparties[0].id;
    const namesNone = (rows: readonly { counterparty?: string }[]): boolean => !rows.some((row) => row.counterparty);
    const isAnonymous = this.counterparties.has(SOLE_COUNTERPARTY) || [nettingSets, trades, newTrades].every(namesNone);
    if (counterparties.length === 0 && isAnonymous) return SOLE_COUNTERPARTY;
    throw refusal('counterparty', 'is required, here or in its netting set, since the book names counterparties');
  }
}
