module example {
  requires dev.cdo2.core;
}
