@SuppressWarnings("requires-automatic")
module example {
  requires dev.cdo2.io;
  requires dev.cdo2.stream;
}
