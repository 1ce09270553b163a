"""The savings fund in NumPy, across paths. The last axis of every array is the path."""
import numpy as np

from peer import DEFLATOR, EQUITY_RETURN, PPE_YEARS, PROPERTY_RETURN, ZERO_COUPON_AFTER, serve


def trade_to(target, market_value, book_value):
    """The share kept, the amount bought, the gain realised and the new book value."""
    kept = np.where(market_value > target, target / market_value, 1)
    bought = np.maximum(target - market_value, 0)
    return kept, bought, (market_value - book_value) * (1 - kept), book_value * kept + bought


def sum_of_products(a, b):
    return np.einsum("ip,ip->p", a, b)


def project(fund, outlook, deviations):
    paths = deviations.shape[-1]
    on_each_path = lambda values: np.repeat(values[:, None], paths, axis=1)
    reserve, count, vintages = map(on_each_path, (fund.reserve, fund.count, fund.ppe))
    cash_flows, releases = map(on_each_path, (outlook.cash_flows, outlook.book_releases))
    extra_lapses = np.zeros_like(reserve)
    ppe, capitalisation, cash, cash_rate = fund.ppe.sum(), fund.capitalisation_reserve, fund.cash, 1 / fund.first_discount - 1
    bond_book, equity, equity_book = fund.bond_book, fund.equity, fund.equity_book
    property_, property_book = fund.property, fund.property_book
    value, in_business = np.zeros(paths), np.ones(paths, bool)

    for year in range(fund.horizon):
        terms, n = fund.longest_terms[year], fund.in_force[year]
        columns, ladder = ZERO_COUPON_AFTER + terms + 1, slice(year + 1, year + terms + 1)
        market = deviations[year, :columns] * outlook.forwards[year, :columns, None]
        prices = market[ZERO_COUPON_AFTER + 1 :]
        bonds = sum_of_products(cash_flows[ladder], prices)
        market_rate = (1 - prices[fund.market_term - 1]) / prices[: fund.market_term].sum(axis=0)
        net_assets = capitalisation + fund.share_capital

        # Income.
        equity, property_ = equity * market[EQUITY_RETURN], property_ * market[PROPERTY_RETURN]
        dividends, rent = equity * fund.equity_yield, property_ * fund.property_yield
        equity, property_ = equity - dividends, property_ - rent
        received = cash_flows[year] + dividends + rent + cash * cash_rate
        income = received - releases[year]
        bond_book = bond_book - releases[year]
        cash_rate = 1 / prices[0] - 1

        # Exits and entitlements. Sums over cohorts are products of matrices, and large arrays are updated in place.
        reserve, count, guarantee = reserve[:n], count[:n], fund.guarantee[year, :n]
        staying = (1 - outlook.lapse_rate[year, :n, None]) - extra_lapses[:n]
        staying.clip(0, 1, out=staying)
        staying *= outlook.continuing[year, :n, None]
        expenses = (fund.unit_cost[:n] * outlook.price_index[year]) @ count
        count *= staying
        reserves, guaranteed, participating, fees = np.array([np.ones(n), guarantee, fund.share[:n], fund.fee[:n]]) @ reserve
        remaining = reserve * staying
        guaranteed_benefits = reserves + guaranteed - (1 + guarantee) @ remaining
        rate = np.outer(fund.share[:n], market_rate + fund.target_spread)
        rate -= (fund.fee[:n] + guarantee)[:, None]
        np.maximum(rate, 0, out=rate)
        target_bonus = sum_of_products(reserve, rate)

        # Rebalancing.
        total = cash + received - guaranteed_benefits - expenses + bonds + equity + property_
        targets = np.outer([fund.bond_weight, fund.equity_weight, fund.property_weight], np.maximum(total, 0))
        kept, bought, bond_gains, bond_book = trade_to(targets[0], bonds, bond_book)
        _, _, equity_gains, equity_book = trade_to(targets[1], equity, equity_book)
        _, _, property_gains, property_book = trade_to(targets[2], property_, property_book)
        bonds, equity, property_ = targets
        cash = total - bonds - equity - property_
        cash_flows[ladder] *= kept
        releases[ladder] *= kept
        cash_flows[year + 1 : year + fund.market_term + 1] += bought * market_rate
        cash_flows[year + fund.market_term] += bought
        releases[year + fund.market_term] += bought
        balance = capitalisation + bond_gains
        income += equity_gains + property_gains + np.minimum(balance, 0)
        capitalisation = np.maximum(balance, 0)

        # Profit sharing.
        funds = reserves + ppe + np.maximum(net_assets, 0)
        contractual, legal = participating / funds, (reserves + ppe) * fund.financial_share / funds
        legal_offset = np.maximum(fees - expenses, 0) * fund.technical_share - fees
        owed_on = lambda income: np.maximum(np.maximum(income * contractual - fees, income * legal + legal_offset), 0)
        target, due, owed = guaranteed + target_bonus, vintages[-1], owed_on(income)
        released = np.maximum(np.minimum(target - owed, ppe), due)
        wanted = target - released
        needed = np.minimum((wanted + fees) / contractual, (wanted - legal_offset) / legal)
        realised = np.where(wanted > owed, np.maximum(np.minimum(needed - income, equity - equity_book), 0), 0)
        equity_book += realised
        income += realised
        owed = owed_on(income)
        available = owed + released
        credited = np.maximum(np.maximum(np.minimum(available, target), guaranteed), released)
        to_take = released - due
        for age in range(PPE_YEARS - 1, 0, -1):
            taken = np.minimum(to_take, vintages[age - 1])
            np.subtract(vintages[age - 1], taken, out=vintages[age])
            to_take -= taken
        np.maximum(available - credited, 0, out=vintages[0])
        ppe = vintages.sum(axis=0)

        # The rate is served.
        within_target = np.minimum(credited - guaranteed, target_bonus)
        rate *= np.where(target_bonus > 0, within_target / target_bonus, 0)
        rate += 1 + (credited - guaranteed - within_target) / reserves
        rate += guarantee[:, None]
        reserve = np.multiply(remaining, rate, out=remaining)
        closing_reserves = reserve.sum(axis=0)
        benefits = reserves + credited - closing_reserves
        rate -= 1 + market_rate + fund.expected_spread + fund.beta
        extra_lapses = np.multiply(rate, fund.rising_slope, out=staying)
        extra_lapses.clip(0, fund.most_lapses, out=extra_lapses)
        rate += fund.beta - fund.gamma
        rate *= fund.falling_slope
        extra_lapses += rate.clip(fund.fewest_lapses, 0, out=rate)

        # Shareholders are paid, and the fund may be wound up.
        profit = income - expenses - owed - np.maximum(guaranteed - available, 0)
        cash -= benefits - guaranteed_benefits + profit
        paid = profit - fund.tax_rate * np.maximum(profit, 0)
        winds_up = (closing_reserves <= fund.empty) | (year == fund.horizon - 1)
        if winds_up.any():
            gains = bonds + equity + property_ - bond_book - equity_book - property_book
            theirs = np.maximum(gains, 0) * np.maximum(contractual, legal)
            tax = fund.tax_rate * np.maximum(gains - theirs, 0)
            paid += np.where(winds_up, cash + bonds + equity + property_ - closing_reserves - ppe - theirs - tax, 0)
        value += np.where(in_business, paid * market[DEFLATOR], 0)
        in_business &= ~winds_up
    return value / fund.first_discount


def by_year_and_column(deviations):
    """One tile of all the paths: smaller ones lose more to the cost of a call than they gain from the cache."""
    return [deviations.transpose(1, 2, 0).copy()]


if __name__ == "__main__":
    with np.errstate(divide="ignore", invalid="ignore"):
        serve(by_year_and_column, project)
