package dev.cdo2.pricing;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class LiteralsTest {
  @Test
  void areFoundInEveryClassThatAPricerReaches() {
    Literals literals = new Literals();
    literals.intern(Pricer.class);
    assertThat(literals.holds("%s - %s at %.2f bp")).as("of a result").isTrue();
    assertThat(literals.holds("a simulation thread failed")).as("of an engine").isTrue();
    assertThat(literals.holds("integer overflow")).as("of java.lang.Math").isTrue();
    assertThat(literals.holds("in no class of the library")).isFalse();
  }
}
