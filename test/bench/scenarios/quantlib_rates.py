"""Calibrates Hull-White or G2++ with QuantLib, to the curve and the quotes on standard input."""
import json
import sys
import time

import QuantLib as ql

problem = json.load(sys.stdin)
today = ql.Date(15, 1, 2025)
ql.Settings.instance().evaluationDate = today

# Every period is exactly a year, as in Tailgrid.
days, calendar, year = ql.SimpleDayCounter(), ql.NullCalendar(), ql.Period(1, ql.Years)
factors = problem["discountFactors"]
dates = [today + ql.Period(n, ql.Years) for n in range(len(factors))]
curve = ql.YieldTermStructureHandle(ql.DiscountCurve(dates, factors, days))
index = ql.IborIndex("annual", year, 0, ql.EURCurrency(), calendar, ql.Unadjusted, False, days, curve)

start = problem["start"]
if problem["model"] == "hullWhite":
    model = ql.HullWhite(curve, start["meanReversion"], start["sigma"])
    engine = ql.JamshidianSwaptionEngine(model)
else:
    model = ql.G2(curve, *(start[name] for name in ("a", "sigma", "b", "eta", "rho")))
    engine = ql.G2SwaptionEngine(model, 6.0, 16)


def helper_of(quote):
    helper = ql.SwaptionHelper(
        ql.Period(quote["expiry"], ql.Years),
        ql.Period(quote["tenor"], ql.Years),
        ql.QuoteHandle(ql.SimpleQuote(quote["volatility"])),
        index, year, days, days, curve,
        ql.BlackCalibrationHelper.RelativePriceError, ql.nullDouble(), 1.0, ql.Normal,
    )
    helper.setPricingEngine(engine)
    return helper


helpers = [helper_of(quote) for quote in problem["quotes"]]
began = time.process_time()
model.calibrate(helpers, ql.LevenbergMarquardt(), ql.EndCriteria(1000, 100, 1e-8, 1e-5, 1e-8))
seconds = time.process_time() - began

# At the money, a price is proportional to its normal volatility.
errors = [helper.modelValue() / helper.marketValue() - 1 for helper in helpers]
gaps = [error * quote["volatility"] for error, quote in zip(errors, problem["quotes"])]
json.dump(
    {
        "seconds": seconds,
        "objective": sum(error * error for error in errors),
        "rootMeanSquare": (sum(gap * gap for gap in gaps) / len(gaps)) ** 0.5,
    },
    sys.stdout,
)
