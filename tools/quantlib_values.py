"""Writes the values from QuantLib's ISDA engine that curves and schedules are tested against.

Run from the top of the repository, with Debian's quantlib-python: /usr/bin/python3 tools/quantlib_values.py
"""
import pathlib

import QuantLib as ql

FOLDER = pathlib.Path("core/src/test/resources")
CALENDAR = ql.WeekendsOnly()
CLOCK = ql.Actual365Fixed()
RULES = {"SEMIANNUAL": ql.DateGeneration.CDS2015, "QUARTERLY": ql.DateGeneration.CDS}


def today(text):
    date = ql.DateParser.parseISO(text)
    ql.Settings.instance().evaluationDate = date
    return date


def joined(values):
    return " ".join(map(str, values))


def curve(day, roll, rate, recovery, months, quotes, coupon=0):
    date = today(day)
    discount = ql.YieldTermStructureHandle(ql.FlatForward(date, rate, CLOCK))
    terms = (1, CALENDAR, ql.Quarterly, ql.Following, RULES[roll], ql.Actual360(), recovery, discount)
    rest = (True, True, ql.Date(), ql.Actual360(True), True, ql.CreditDefaultSwap.ISDA)
    helpers = [
        ql.UpfrontCdsHelper(quote / 100, coupon / 1e4, ql.Period(m, ql.Months), *terms, 3, *rest)
        if coupon else ql.SpreadCdsHelper(quote / 1e4, ql.Period(m, ql.Months), *terms, *rest)
        for m, quote in zip(months, quotes)]
    fitted = ql.PiecewiseFlatHazardRate(date, helpers, CLOCK, ql.IterativeBootstrap(1e-14, 0.0, 20.0))
    values = [fitted.defaultProbability(t, True) for t in (0.25, 1.0, 2.5, 5.0, 12.0)]
    return [day, roll, rate, recovery, joined(months), joined(quotes), coupon, joined(values)]


def standard_maturity(date, months, roll):
    """The Python bindings reach QuantLib's cdsMaturity only through a curve helper, whose last date it is."""
    discount = ql.YieldTermStructureHandle(ql.FlatForward(date, 0.0, CLOCK))
    helper = ql.SpreadCdsHelper(0.01, ql.Period(months, ql.Months), 1, ql.NullCalendar(), ql.Quarterly, ql.Unadjusted,
                                RULES[roll], ql.Actual360(), 0.4, discount)
    return helper.latestDate()


def schedule(day, months, roll):
    date = today(day)
    maturity = standard_maturity(date, months, roll)
    dates = ql.Schedule(date, maturity, ql.Period(3, ql.Months), CALENDAR, ql.Following, ql.Unadjusted, RULES[roll], False)
    swap = ql.CreditDefaultSwap(ql.Protection.Buyer, 1, 1, dates, ql.Following, ql.Actual360(), True, True,
                                date + 1, ql.FaceValueClaim(), ql.Actual360(True), True, date)
    coupons = [c for c in swap.coupons() if c.date() > date + 1]
    return [day, months, roll, maturity.ISO(), joined(c.date().ISO() for c in coupons), joined(round(360 * c.amount()) for c in coupons)]


def ois(day, tenors, rates):
    date = today(day)
    index = ql.OvernightIndex("overnight", 0, ql.USDCurrency(), CALENDAR, ql.Actual360())
    helpers = [ql.OISRateHelper(0, ql.Period(t), ql.QuoteHandle(ql.SimpleQuote(r)), index, ql.YieldTermStructureHandle(),
                                False, 0, ql.ModifiedFollowing) for t, r in zip(tenors, rates)]
    fitted = ql.PiecewiseLinearZero(date, helpers, CLOCK)
    return [day, joined(tenors), joined(rates), joined(fitted.discount(t) for t in (0.25, 1.0, 2.5, 5.0, 9.0))]


def write(name, header, rows):
    (FOLDER / name).write_text("\n".join([header] + [",".join(map(str, row)) for row in rows]) + "\n")


write("quantlib-curves.csv", "date,roll,rate,recovery,months,quotes,coupon,probabilities", [
    curve("2007-03-02", "SEMIANNUAL", 0.05, 0.4, [36, 60, 84, 120], [15, 25, 34, 38]),
    curve("2019-03-22", "SEMIANNUAL", 0.01, 0.6, [6, 12, 24, 36], [1214, 1769, 2471, 2816]),
    curve("2009-06-19", "QUARTERLY", 0.03, 0.25, [12, 60], [700, 550]),
    curve("2020-08-11", "SEMIANNUAL", -0.006, 0.4, [6, 12, 36, 60, 120], [20, 30, 62, 95, 130]),
    curve("2024-11-05", "SEMIANNUAL", 0.04, 0.3, [12, 36, 60], [-2.5, -1.0, 4.25], 500)])
write("quantlib-schedules.csv", "date,months,roll,maturity,payments,days", [
    schedule(day, months, roll)
    for day in ("2009-06-19", "2009-12-28", "2016-03-18", "2016-03-21", "2016-09-20", "2021-01-04", "2026-06-22")
    for months in (6, 60) for roll in RULES])
TENORS = ["1W", "1M", "6M", "1Y", "18M", "2Y", "5Y", "10Y"]
write("quantlib-ois.csv", "date,tenors,rates,discounts", [
    ois("2025-11-18", TENORS, [0.039, 0.0388, 0.037, 0.035, 0.034, 0.0335, 0.0345, 0.037]),
    ois("2020-08-11", TENORS, [-0.0047, -0.0047, -0.005, -0.0053, -0.0055, -0.0056, -0.0052, -0.003])])
