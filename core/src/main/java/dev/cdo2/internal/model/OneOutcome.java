package dev.cdo2.internal.model;

/** A default has one outcome, and the edges are the dates. */
enum OneOutcome implements LossShape {
  SHAPE;

  @Override
  public int edges(int name, int dates) {
    return dates;
  }

  @Override
  public int date(int name, int edge) {
    return edge;
  }

  @Override
  public double way(int name, int edge) {
    return 1;
  }

  @Override
  public double share(int edge) {
    return 1;
  }

  @Override
  public boolean sameEdges(int a, int b) {
    return true;
  }

  @Override
  public int most() {
    return 1;
  }

  @Override
  public boolean runsOff() {
    return false;
  }

  @Override
  public void write(CreditState state, int name, int date, Flow flow, Outcomes out) {
    boolean lost = flow == Flow.LOST;
    out.add(date, lost ? state.loss[name] : state.recovered[name], lost ? 1 : -1);
  }

  @Override
  public double greatest(CreditState state, int name, boolean lost) {
    return lost ? state.loss[name] : state.recovered[name];
  }

  @Override
  public LossShape of(int[] names) {
    return this;
  }
}
