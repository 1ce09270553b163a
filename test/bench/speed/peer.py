"""Reads the benchmark's problem, and times a fund on request.

Each line of standard input gives a number of primaries. The reply is a line with the CPU time that they took;
own funds at one year, by primary and secondary, are then in values.f64.
"""
import json
import sys
import time
from collections import namedtuple
from pathlib import Path

import numpy as np

DEFLATOR, EQUITY_RETURN, PROPERTY_RETURN, ZERO_COUPON_AFTER = 0, 1, 2, 2
PPE_YEARS = 8

Fund = namedtuple(
    "Fund",
    """horizon longest_terms in_force first_discount
    reserve count share fee unit_cost guarantee ppe capitalisation_reserve share_capital empty
    bonds bond_book equity equity_book equity_yield property property_book property_yield cash
    bond_weight equity_weight property_weight market_term target_spread financial_share technical_share tax_rate
    expected_spread beta gamma most_lapses fewest_lapses rising_slope falling_slope""",
)
# All that a primary's secondaries have in common. Tables of policies are by year and cohort.
Outlook = namedtuple("Outlook", "forwards cash_flows book_releases price_index lapse_rate continuing")


def fund_of(problem):
    opening, model = problem["opening"], problem["opening"]["model"]
    crediting, lapses = model["crediting"], model["dynamicLapses"]
    by_cohort = lambda name: np.array([cohort[name] for cohort in problem["cohorts"]], float)
    holding = lambda name: [model[name][key] for key in ("marketValue", "bookValue", "incomeYield")]
    ppe = np.zeros(PPE_YEARS)
    ppe[: len(model["profitSharingReserve"])] = model["profitSharingReserve"]
    fund = Fund(
        model["horizon"],
        np.array(opening["scenarioShape"]["longestTerms"]),
        np.array([(by_cohort("years") > year).sum() for year in range(model["horizon"])]),
        opening["discountFactors"][1],
        *map(by_cohort, ("reserve", "count", "profitSharingRate", "fee", "unitCost")),
        terms_of(problem, "guaranteedRate"),
        ppe,
        model["capitalisationReserve"],
        opening["shareCapital"],
        1e-9 * opening["reserves"],
        opening["marketValues"]["bonds"],
        opening["bondBookValue"],
        *holding("equity"),
        *holding("property"),
        model["cash"],
        *(opening["allocation"][asset] for asset in ("bonds", "equity", "property")),
        *(crediting[key] for key in ("marketTerm", "targetSpread", "financialShare", "technicalShare")),
        model["taxRate"],
        *(lapses[key] for key in ("expectedSpread", "beta", "gamma", "max", "min")),
        lapses["max"] / (lapses["alpha"] - lapses["beta"]),
        lapses["min"] / (lapses["delta"] - lapses["gamma"]),
    )
    # JSON does not tell a whole amount from an integer.
    amounts = {name: float(value) for name, value in fund._asdict().items() if isinstance(value, int)}
    return fund._replace(**{**amounts, "horizon": fund.horizon, "market_term": fund.market_term})


def terms_of(problem, name):
    return np.array([[terms[name] for terms in year] for year in problem["terms"]], float)


def outlooks_of(problem):
    model = problem["opening"]["model"]
    death_rate, lapse_rate, matures = (terms_of(problem, name) for name in ("deathRate", "lapseRate", "matures"))
    prices = (1 + model["expenseInflation"]) ** np.arange(1, model["horizon"] + 1)
    for outlook in problem["outlooks"]:
        dying = np.where(death_rate < 1, np.minimum(death_rate * outlook["mortalityScale"], 1), 1)
        yield Outlook(
            np.array(outlook["forwards"], float).reshape(model["horizon"], -1),
            np.array(outlook["bondSchedule"]["cashFlows"], float),
            np.array(outlook["bondSchedule"]["bookReleases"], float),
            prices * outlook["expenseScale"],
            lapse_rate * outlook["lapseScale"],
            (1 - dying) * (1 - matures),
        )


def serve(arrange, project):
    """`arrange` cuts the deviations, by path, year and column, into the tiles that `project` takes."""
    folder = Path(sys.argv[1])
    problem = json.loads((folder / "fund.json").read_text())
    fund, outlooks = fund_of(problem), list(outlooks_of(problem))
    tiles = arrange(np.fromfile(folder / "deviations.f64").reshape(-1, *outlooks[0].forwards.shape))
    for line in sys.stdin:
        chosen = outlooks[: int(line)]
        began = time.process_time()
        values = [[project(fund, outlook, tile) for outlook in chosen] for tile in tiles]
        seconds = time.process_time() - began
        np.hstack(values).tofile(folder / "values.f64")
        print(seconds, flush=True)
