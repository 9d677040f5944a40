# Shared by the project's scripts: finds a JDK 25, builds jars and starts Java. Needs $root.

find_jdk() {
  local home on_path
  on_path=$(command -v java || true)
  [ -z "$on_path" ] || on_path=$(readlink -f "$on_path")
  for home in "$root/runtime" "${JAVA_HOME:-}" "${on_path%/bin/java}" /usr/lib/jvm/* /usr/java/* /opt/java/* /opt/*jdk* \
    {,"${HOME:-}"}/Library/Java/JavaVirtualMachines/*/Contents/Home \
    {/opt/homebrew,/usr/local}/opt/openjdk*/libexec/openjdk.jdk/Contents/Home \
    {/c,/cygdrive/c}/"Program Files"/*/* "${HOME:-}"/AppData/Local/Programs/*/* "${HOME:-}"/scoop/apps/*/current \
    "${HOME:-}"/.sdkman/candidates/java/* "${HOME:-}"/.jdks/*; do
    if [ -x "$home/bin/java" ] && grep -qs '^JAVA_VERSION="25[."]' "$home/release"; then
      echo "$home"
      return
    fi
  done
  echo "error: no JDK 25 found; install one (https://adoptium.net) and set JAVA_HOME to it" >&2
  return 1
}

jdk=$(find_jdk)

is_stale() {
  local jar=$1 module sources=("$root/pom.xml")
  shift
  for module in "$@"; do sources+=("$root/$module/pom.xml" "$root/$module/src/main"); done
  [ ! -f "$jar" ] || [ -n "$(find "${sources[@]}" -newer "$jar" -print -quit)" ]
}

# build_if_stale JAR MODULE DEPENDENCY...
build_if_stale() {
  local jar=$1 module=$2 log
  is_stale "$@" || [ -e "$jar.building" ] || return 0
  command -v mvn >/dev/null || { echo "error: Maven is needed to build cdo2; install it" >&2; return 1; }
  mkdir -p "$(dirname "$jar")"
  (
    # Commands started together wait for one build. The marker outlives a build that is cut short.
    if command -v flock >/dev/null; then flock 9; fi
    is_stale "$@" || [ -e "$jar.building" ] || exit 0
    [ ! -t 2 ] || echo "Building cdo2..." >&2
    touch "$jar.building"
    log=$(JAVA_HOME=$jdk mvn -B -q -f "$root/pom.xml" -Pquick -pl "$module" -am package 2>&1 </dev/null) ||
      { printf '%s\nerror: the build failed\n' "$log" >&2; exit 1; }
    touch "$jar"
    rm "$jar.building"
  ) 9<"$root/pom.xml"
}

# Sets $jar to the command's, built from this checkout.
build_command() {
  jar=$root/cli/target/cdo2.jar
  build_if_stale "$jar" cli core simd calibration io stream golden book
}

# Prints the option for the collector that starts soonest, unless some options choose another: two would stop the JVM.
serial_collector_unless() {
  local chosen='-XX:(\+Use(Serial|Parallel|G1|Z|Shenandoah|Epsilon)|-UseSerial)GC'
  [[ "$* ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-} ${_JAVA_OPTIONS:-}" =~ $chosen ]] || echo -XX:+UseSerialGC
}

# The JVM's notice about the incubator module cannot be turned off. What follows it passes at once, line or not.
without_incubator_notice() {
  local line
  while IFS= read -r line || [ -n "$line" ]; do
    case $line in 'WARNING: Using incubator modules'*) exec cat ;; *) printf '%s\n' "$line" ;; esac
  done
}

# run_java OPTION... -jar JAR ARGUMENT...: replaces this process with Java. The user's options come after ours, so they win.
# The tests run with bounds checks on vector loads; without them a price is up to a fifth quicker.
run_java() {
  local terminal=false own=()
  while [ "$1" != -jar ]; do
    own+=("$1")
    shift
  done
  [ ! -t 2 ] || terminal=true
  # Java decodes paths with the locale's character set, and in plain ASCII cannot open any other.
  case $(locale charmap 2>/dev/null) in ANSI_X3.4-1968 | '') export LC_ALL=C.UTF-8 ;; esac
  # shellcheck disable=SC2046,SC2086
  exec "$jdk/bin/java" --add-modules jdk.incubator.vector -Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0 \
    -Dcdo2.terminal=$terminal ${own[@]+"${own[@]}"} $(serial_collector_unless "${own[*]:-}" "${CDO2_JAVA_OPTS:-}") \
    ${CDO2_JAVA_OPTS:-} "$@" 2> >(without_incubator_notice >&2)
}
