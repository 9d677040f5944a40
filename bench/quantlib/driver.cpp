// Prices a plain CDO with each of QuantLib's loss models. The deal comes on standard input:
//   years paymentsPerYear rate beta names tranches, then notional recovery hazard for each name,
//   then attach detach, as shares, for each tranche.
// Prints a line for each model: label, set-up microseconds, pricing microseconds, spreads in bp.
// The legs are cdo2's continuous ones, so that only the loss models differ.
#include <algorithm>
#include <chrono>
#include <functional>
#include <iostream>
#include <ql/quantlib.hpp>

using namespace QuantLib;
using Clock = std::chrono::steady_clock;
using Model = ext::shared_ptr<DefaultLossModel>;

struct Deal {
  int years, perYear;
  double rate, beta;
  std::vector<Real> notional, recovery, hazard, attach, detach;
};

static double microsSince(Clock::time_point start) {
  return std::chrono::duration<double, std::micro>(Clock::now() - start).count();
}

static double spreadBp(const Deal& deal, const Basket& basket, Date today) {
  double period = 1.0 / deal.perYear, width = basket.trancheNotional();
  double before = width, protection = 0, annuity = 0;
  for (int i = 1; i <= deal.years * deal.perYear; i++) {
    double after = width - basket.expectedTrancheLoss(today + Period(12 / deal.perYear * i, Months));
    double opening = std::exp(-deal.rate * period * (i - 1)) * before;
    double closing = std::exp(-deal.rate * period * i) * after;
    double decay = std::log(before / after), both = decay + deal.rate * period;
    protection += decay / both * (opening - closing);
    annuity += period * (closing + decay / both * ((opening - closing) / both - closing));
    before = after;
  }
  return 1e4 * protection / annuity;
}

static void run(const Deal& deal, const std::string& label, const std::function<Model()>& model) {
  Date today(15, January, 2010);
  Settings::instance().evaluationDate() = today;
  double bestSetUp = 1e300, bestPricing = 1e300;
  std::vector<double> spreads;
  for (auto began = Clock::now(); microsSince(began) < 1e6;) {
    auto start = Clock::now();
    auto pool = ext::make_shared<Pool>();
    std::vector<std::string> names;
    NorthAmericaCorpDefaultKey key(EURCurrency(), SeniorSec, Period(), 1.0);
    for (size_t i = 0; i < deal.hazard.size(); i++) {
      Handle<DefaultProbabilityTermStructure> curve(
          ext::make_shared<FlatHazardRate>(today, deal.hazard[i], Thirty360(Thirty360::BondBasis)));
      names.push_back("N" + std::to_string(i));
      pool->add(names.back(), Issuer({{key, curve}}), key);
    }
    std::vector<ext::shared_ptr<Basket>> baskets;
    for (size_t t = 0; t < deal.attach.size(); t++) {
      baskets.push_back(ext::make_shared<Basket>(today, names, deal.notional, pool, deal.attach[t], deal.detach[t]));
      baskets.back()->setLossModel(model());
    }
    bestSetUp = std::min(bestSetUp, microsSince(start));
    start = Clock::now();
    spreads.clear();
    for (auto& basket : baskets) spreads.push_back(spreadBp(deal, *basket, today));
    bestPricing = std::min(bestPricing, microsSince(start));
  }
  std::cout << label << ' ' << bestSetUp << ' ' << bestPricing;
  for (double spread : spreads) std::cout << ' ' << spread;
  std::cout << std::endl;
}

int main() {
  Deal deal;
  size_t names, tranches;
  std::cin >> deal.years >> deal.perYear >> deal.rate >> deal.beta >> names >> tranches;
  deal.notional = deal.recovery = deal.hazard = std::vector<Real>(names);
  deal.attach = deal.detach = std::vector<Real>(tranches);
  for (size_t i = 0; i < names; i++) std::cin >> deal.notional[i] >> deal.recovery[i] >> deal.hazard[i];
  for (size_t t = 0; t < tranches; t++) std::cin >> deal.attach[t] >> deal.detach[t];
  std::cout.precision(10);

  Handle<Quote> correlation(ext::make_shared<SimpleQuote>(deal.beta * deal.beta));
  auto latent = [&](LatentModelIntegrationType::LatentModelIntegrationType rule) {
    return ext::make_shared<GaussianConstantLossLM>(correlation, deal.recovery, rule, names, GaussianCopulaPolicy::initTraits());
  };
  auto hermite = [&] { return latent(LatentModelIntegrationType::GaussianQuadrature); };
  auto trapezoid = [&] { return latent(LatentModelIntegrationType::Trapezoid); };
  run(deal, "large-pool", [&] { return ext::make_shared<GaussianLHPLossModel>(correlation, deal.recovery); });
  run(deal, "binomial", [&] { return ext::make_shared<GaussianBinomialLossModel>(hermite()); });
  run(deal, "binomial-trapezoid", [&] { return ext::make_shared<GaussianBinomialLossModel>(trapezoid()); });
  run(deal, "recursive", [&] { return ext::make_shared<RecursiveGaussLossModel>(hermite(), 1); });
  // A finer unit, for unequal losses.
  if (*std::max_element(deal.recovery.begin(), deal.recovery.end()) > *std::min_element(deal.recovery.begin(), deal.recovery.end())) {
    run(deal, "recursive-10", [&] { return ext::make_shared<RecursiveGaussLossModel>(hermite(), 10); });
  }
  for (int buckets : {100, 400}) {
    run(deal, "bucketing-" + std::to_string(buckets), [&] { return ext::make_shared<IHGaussPoolLossModel>(hermite(), buckets, 5., -5., 50); });
  }
}
