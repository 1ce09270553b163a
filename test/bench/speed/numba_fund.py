"""The savings fund in Numba, path by path."""
import numpy as np
from numba import njit

from peer import DEFLATOR, EQUITY_RETURN, PPE_YEARS, PROPERTY_RETURN, ZERO_COUPON_AFTER, serve

compiled = njit(error_model="numpy")
# Paths whose deviations stay in a core's cache from one primary to the next.
TILE = 64


@compiled
def trade_to(target, market_value, book_value):
    """The share kept, the amount bought, the gain realised and the new book value."""
    kept = target / market_value if market_value > target else 1.0
    bought = max(target - market_value, 0.0)
    return kept, bought, (market_value - book_value) * (1 - kept), book_value * kept + bought


@compiled
def project(fund, outlook, deviations):
    forwards = outlook.forwards
    # Unsigned subscripts spare Numba its test for negative ones.
    one, market_term, zero_coupons = np.uint64(1), np.uint64(fund.market_term), np.uint64(ZERO_COUPON_AFTER)
    own_funds = np.zeros(len(deviations))
    reserve, count, extra_lapses, staying, target_rate = np.empty((5, len(fund.reserve)))
    cash_flows, releases = np.empty((2, len(outlook.cash_flows)))
    prices, vintages = np.empty(forwards.shape[1]), np.empty(PPE_YEARS)

    for path in range(len(deviations)):
        for i in range(len(reserve)):
            reserve[i], count[i], extra_lapses[i] = fund.reserve[i], fund.count[i], 0.0
        for i in range(len(cash_flows)):
            cash_flows[i], releases[i] = outlook.cash_flows[i], outlook.book_releases[i]
        for age in range(PPE_YEARS):
            vintages[age] = fund.ppe[age]
        ppe, capitalisation, cash, cash_rate = fund.ppe.sum(), fund.capitalisation_reserve, fund.cash, 1 / fund.first_discount - 1
        bond_book, equity, equity_book = fund.bond_book, fund.equity, fund.equity_book
        property_, property_book, value = fund.property, fund.property_book, 0.0

        for year in range(np.uint64(fund.horizon)):
            ladder_end, in_force = np.uint64(fund.longest_terms[year] + 1), np.uint64(fund.in_force[year])
            bonds = annuity = 0.0
            for term in range(one, ladder_end):
                prices[term] = deviations[path, year, zero_coupons + term] * forwards[year, zero_coupons + term]
                bonds += cash_flows[year + term] * prices[term]
            for term in range(one, market_term + one):
                annuity += prices[term]
            market_rate = (1 - prices[market_term]) / annuity
            net_assets = capitalisation + fund.share_capital

            # Income.
            equity *= deviations[path, year, EQUITY_RETURN] * forwards[year, EQUITY_RETURN]
            property_ *= deviations[path, year, PROPERTY_RETURN] * forwards[year, PROPERTY_RETURN]
            dividends, rent = equity * fund.equity_yield, property_ * fund.property_yield
            equity, property_ = equity - dividends, property_ - rent
            received = cash_flows[year] + dividends + rent + cash * cash_rate
            income = received - releases[year]
            bond_book -= releases[year]
            cash_rate = 1 / prices[1] - 1

            # Exits and entitlements.
            target_yield = market_rate + fund.target_spread
            guaranteed_benefits = costs = reserves = guaranteed = target_bonus = participating = fees = 0.0
            for i in range(in_force):
                held, guarantee = reserve[i], fund.guarantee[year, i]
                lapsing = min(max(extra_lapses[i] + outlook.lapse_rate[year, i], 0.0), 1.0)
                stays = (1 - lapsing) * outlook.continuing[year, i]
                rate = max(target_yield * fund.share[i] - (fund.fee[i] + guarantee), 0.0)
                guaranteed_benefits += held * (1 + guarantee) * (1 - stays)
                costs += count[i] * fund.unit_cost[i]
                reserves += held
                guaranteed += held * guarantee
                target_bonus += held * rate
                participating += held * fund.share[i]
                fees += held * fund.fee[i]
                staying[i], target_rate[i], count[i] = stays, rate, count[i] * stays
            expenses = costs * outlook.price_index[year]

            # Rebalancing.
            total = cash + received - guaranteed_benefits - expenses + bonds + equity + property_
            invested = max(total, 0.0)
            kept, bought, bond_gains, bond_book = trade_to(invested * fund.bond_weight, bonds, bond_book)
            _, _, equity_gains, equity_book = trade_to(invested * fund.equity_weight, equity, equity_book)
            _, _, property_gains, property_book = trade_to(invested * fund.property_weight, property_, property_book)
            bonds, equity, property_ = invested * fund.bond_weight, invested * fund.equity_weight, invested * fund.property_weight
            cash = total - bonds - equity - property_
            for term in range(one, ladder_end):
                cash_flows[year + term] = cash_flows[year + term] * kept + (bought * market_rate if term <= market_term else 0.0)
                releases[year + term] *= kept
            cash_flows[year + market_term] += bought
            releases[year + market_term] += bought
            income += equity_gains + property_gains + min(capitalisation + bond_gains, 0.0)
            capitalisation = max(capitalisation + bond_gains, 0.0)

            # Profit sharing.
            funds = reserves + ppe + max(net_assets, 0.0)
            contractual, legal = participating / funds, (reserves + ppe) * fund.financial_share / funds
            legal_offset = max(fees - expenses, 0.0) * fund.technical_share - fees
            target, due = guaranteed + target_bonus, vintages[PPE_YEARS - 1]
            owed = max(income * contractual - fees, income * legal + legal_offset, 0.0)
            released = max(min(target - owed, ppe), due)
            wanted = target - released
            if wanted > owed:
                needed = min((wanted + fees) / contractual, (wanted - legal_offset) / legal)
                realised = max(min(needed - income, equity - equity_book), 0.0)
                equity_book += realised
                income += realised
                owed = max(income * contractual - fees, income * legal + legal_offset, 0.0)
            available = owed + released
            credited = max(min(available, target), guaranteed, released)
            to_take = released - due
            ppe = allocated = max(available - credited, 0.0)
            for age in range(PPE_YEARS - 1, 0, -1):
                taken = min(to_take, vintages[age - 1])
                vintages[age] = vintages[age - 1] - taken
                to_take -= taken
                ppe += vintages[age]
            vintages[0] = allocated

            # The rate is served.
            within_target = min(credited - guaranteed, target_bonus)
            share_of_target = within_target / target_bonus if target_bonus > 0 else 0.0
            extra_rate = (credited - guaranteed - within_target) / reserves
            expected = market_rate + fund.expected_spread
            benefits = reserves = 0.0
            for i in range(in_force):
                served = target_rate[i] * share_of_target + extra_rate + fund.guarantee[year, i]
                with_interest, gap = reserve[i] * (1 + served), served - expected
                remaining = with_interest * staying[i]
                benefits += with_interest - remaining
                reserves += remaining
                disappointed = min(max((gap - fund.beta) * fund.rising_slope, 0.0), fund.most_lapses)
                pleased = min(max((gap - fund.gamma) * fund.falling_slope, fund.fewest_lapses), 0.0)
                reserve[i], extra_lapses[i] = remaining, disappointed + pleased

            # Shareholders are paid, and the fund may be wound up.
            profit = income - expenses - owed - max(guaranteed - available, 0.0)
            cash -= benefits - guaranteed_benefits + profit
            deflator = deviations[path, year, DEFLATOR] * forwards[year, DEFLATOR]
            value += deflator * (profit - fund.tax_rate * max(profit, 0.0))
            if year == fund.horizon - 1 or reserves <= fund.empty:
                gains = bonds + equity + property_ - bond_book - equity_book - property_book
                theirs = max(gains, 0.0) * max(contractual, legal)
                tax = fund.tax_rate * max(gains - theirs, 0.0)
                value += deflator * (cash + bonds + equity + property_ - reserves - ppe - theirs - tax)
                break
        own_funds[path] = value / fund.first_discount
    return own_funds


if __name__ == "__main__":
    serve(lambda deviations: np.array_split(deviations, len(deviations) // TILE), project)
