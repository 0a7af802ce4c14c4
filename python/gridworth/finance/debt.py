"""A term loan, drawn in year 0, and what it leaves for the owners.

The cash available for debt service (CFADS) is revenue less O&M and the tax that remains after interest.
The owners pay for reinvestments, and cover any year in which that cash falls short.
"""

from dataclasses import dataclass

import numpy as np

from gridworth.arrays import Floats
from gridworth.errors import InputError, Problem
from gridworth.finance.cash_flows import CashFlows
from gridworth.finance.returns import discount_factors
from gridworth.finance.tax import income_tax
from gridworth.finance.terms import FinanceTerms

_MOST_ROUNDS = 1000
_TOLERANCE = 1e-13


@dataclass(frozen=True)
class Financing:
    """Nominal amounts for years 0 to the last."""

    debt_balance_eur: Floats
    """At the year's end."""
    interest_eur: Floats
    debt_service_eur: Floats
    cfads_eur: Floats
    equity_cash_flow_eur: Floats

    @property
    def debt_eur(self) -> float:
        return float(self.debt_balance_eur[0])

    @property
    def min_dscr(self) -> float | None:
        due = self.debt_service_eur > 0
        return float((self.cfads_eur[due] / self.debt_service_eur[due]).min()) if due.any() else None

    @property
    def note(self) -> str | None:
        """A warning when the owners must put in money to serve the loan."""
        due = self.debt_service_eur > 0
        short = np.flatnonzero(due & (self.cfads_eur < self.debt_service_eur * (1 - 1e-9)))
        if not len(short):
            return None
        return (
            f"The plant's cash falls short of the debt service in {len(short)} of {due.sum()} years, "
            f"first in year {short[0]}. Lower the gearing, lengthen debt_years or set target_dscr."
        )


def _serving(service: Floats, flows: CashFlows, terms: FinanceTerms) -> Financing:
    """The loan that these payments repay exactly."""
    balance = np.zeros_like(service)
    for year in range(terms.loan_years, 0, -1):
        balance[year - 1] = (balance[year] + service[year]) / (1 + terms.loan_rate)
    interest = np.append(0, terms.loan_rate * balance[:-1])
    profit = flows.operating_profit_eur - flows.depreciation_eur - interest
    cfads = flows.operating_profit_eur - income_tax(profit, terms.tax_rate, terms.loss_carry_years)
    equity = cfads - service - flows.investment_eur
    equity[0] += balance[0]
    return Financing(balance, interest, service, cfads, equity)


def _impossible(column: str, cause: str) -> InputError:
    return InputError(Problem(f"the financing is impossible: {cause}", column=column))


def finance_plant(flows: CashFlows, terms: FinanceTerms) -> Financing:
    """An annuity for `gearing`, or payments sculpted to `target_dscr`, or with neither no loan."""
    year = np.arange(len(flows.revenue_eur))
    due = (year > 0) & (year <= terms.loan_years)
    discount = discount_factors(terms.loan_rate, len(year))
    investment = float(flows.investment_eur[0])

    if terms.target_dscr is None:
        loan = (terms.gearing or 0.0) * investment
        financing = _serving(due * loan / (due * discount).sum(), flows, terms)
        earned = max(float(flows.operating_profit_eur.sum()), 0.0)
        if loan > earned:
            raise _impossible(
                "finance",
                f"a gearing of {terms.gearing:g} borrows {loan:,.0f} EUR, and in its whole life the "
                f"plant earns {earned:,.0f} EUR after O&M. Lower the gearing, "
                "or size the loan with target_dscr.",
            )
        return financing

    # Interest lowers the tax, which raises the cash that sizes the loan: repeat until that settles.
    most = investment * (1.0 if terms.gearing is None else terms.gearing)
    financing = _serving(np.zeros(len(year)), flows, terms)
    if most > 0 and not (due & (flows.operating_profit_eur > 0)).any():
        raise _impossible(
            "finance",
            f"revenue does not cover O&M in any of the loan's {terms.loan_years} years, so no loan meets "
            "target_dscr. Use terms without it.",
        )
    for _ in range(_MOST_ROUNDS):
        service = due * np.maximum(financing.cfads_eur, 0) / terms.target_dscr
        if (loan := float((service * discount).sum())) > most:
            service *= most / loan
        if np.abs(service - financing.debt_service_eur).max() <= _TOLERANCE * service.max():
            return financing
        financing = _serving(service, flows, terms)
    raise _impossible("finance", "no loan settles at target_dscr. Lower debt_rate or tax_rate.")
