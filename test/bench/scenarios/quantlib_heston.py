"""Calibrates Heston's model with QuantLib, to the quotes on standard input, on a forward of 1."""
import json
import math
import sys
import time

import QuantLib as ql

problem = json.load(sys.stdin)
today = ql.Date(10, 2, 2025)
ql.Settings.instance().evaluationDate = today
flat = ql.YieldTermStructureHandle(ql.FlatForward(today, 0.0, ql.Actual365Fixed()))

start = [problem["start"][name] for name in ("v0", "kappa", "theta", "epsilon", "rho")]
model = ql.HestonModel(ql.HestonProcess(flat, flat, ql.QuoteHandle(ql.SimpleQuote(1.0)), *start))
engine = ql.AnalyticHestonEngine(model)


def helper_of(quote):
    helper = ql.HestonModelHelper(
        ql.Period(round(quote["expiry"] * 365), ql.Days),
        ql.NullCalendar(),
        1.0,
        math.exp(quote["logMoneyness"]),
        ql.QuoteHandle(ql.SimpleQuote(quote["volatility"])),
        flat,
        flat,
        ql.BlackCalibrationHelper.ImpliedVolError,
    )
    helper.setPricingEngine(engine)
    return helper


helpers = [helper_of(quote) for quote in problem["quotes"]]
before = time.process_time()
model.calibrate(helpers, ql.LevenbergMarquardt(), ql.EndCriteria(1000, 100, 1e-8, 1e-8, 1e-8))
seconds = time.process_time() - before

objective = sum(helper.calibrationError() ** 2 for helper in helpers)
json.dump({"seconds": seconds, "objective": objective, "rootMeanSquare": math.sqrt(objective / len(helpers))}, sys.stdout)
