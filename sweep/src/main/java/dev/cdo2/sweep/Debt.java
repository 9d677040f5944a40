package dev.cdo2.sweep;

import dev.cdo2.trade.Loan;

/**
 * One of a name's loans.
 *
 * @param share of the name's notional
 * @param severity its loss given default, as a multiple of that of all the name's loans together
 */
record Debt(double share, double years, Kind kind, double severity) {
  /** A loan in instalments repays a quarter of its first balance at each quarter of its life. */
  enum Kind {
    BULLET,
    LINEAR,
    INSTALMENTS,
    ANNUITY
  }

  private static final double RATE = 0.09;

  /**
   * What is owed at a time, as a share of the name's notional. A repayment that is due then has
   * been made.
   */
  double balance(double time) {
    double way = Math.min(1, time / years + 1e-12);
    return share
        * switch (kind) {
          case BULLET -> 1 - Math.floor(way);
          case LINEAR -> 1 - way;
          case INSTALMENTS -> 1 - Math.floor(4 * way) / 4;
          case ANNUITY -> afterInstalments(time);
        };
  }

  /** The debt grown at interest, less the level instalments so far, each grown likewise. */
  private double afterInstalments(double time) {
    int count = (int) Math.ceil(12 * years - 1e-6);
    int paid = count - (int) Math.max(0, Math.ceil(12 * (years - time) - 1e-9));
    double instalment = RATE / 12 / (1 - Math.pow(1 + RATE / 12, -count));
    double grown = Math.pow(1 + RATE / 12, Math.max(0, paid));
    return paid == count ? 0 : grown - instalment * (grown - 1) / (RATE / 12);
  }

  Debt asAnnuity() {
    return kind == Kind.LINEAR ? new Debt(share, years, Kind.ANNUITY, severity) : this;
  }

  Loan loan() {
    Loan loan =
        switch (kind) {
          case BULLET -> Loan.bullet(share, years);
          case LINEAR -> Loan.linear(share, years);
          case ANNUITY -> Loan.annuity(share, years, RATE);
          case INSTALMENTS ->
              Loan.ofBalances(
                  share,
                  new double[] {years / 4, years / 2, 0.75 * years, years},
                  new double[] {0.75 * share, share / 2, share / 4, 0});
        };
    return loan.withLossGivenDefault(severity / 2);
  }
}
