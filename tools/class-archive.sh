# Keeps a class-data archive of the command, which halves its start. Needs $root, $jdk and $jar.
# Nothing here may fail the command: without an archive it only starts more slowly.

# Writes the archive whole or not at all. A failure leaves an empty file, so that it is not tried at every start.
write_archive() {
  local archive=$1 work java=("$jdk/bin/java" --add-modules jdk.incubator.vector $(serial_collector_unless) -cp "$jar")
  work=$(mktemp -d "$archive.XXXXXX") || return 0
  if "${java[@]}" -XX:DumpLoadedClassList="$work/classes" dev.cdo2.cli.Training "$root/examples" &&
    "${java[@]}" -Xshare:dump -XX:SharedClassListFile="$work/classes" -XX:SharedArchiveFile="$work/archive"; then
    touch -r "$jar" "$work/archive" && mv -f "$work/archive" "$archive"
  fi
  rm -rf "$work"
}

# use_archive FOLDER now|later: sets archive_options. A missing or stale archive is written before the command or behind it.
use_archive() {
  local folder=$1 key archive
  archive_options=()
  key=$({ printf '%s\n' "$jdk" "$jar"; cat "$jdk/release"; } | cksum) || return 0
  archive=$folder/cdo2-${key%% *}.jsa
  # A current archive has the very time of its jar.
  if [ ! -f "$archive" ] || [ "$archive" -nt "$jar" ] || [ "$archive" -ot "$jar" ]; then
    { mkdir -p "$folder" && rm -f "$archive" && touch -r "$jar" "$archive"; } 2>/dev/null || return 0
    if [ "$2" = now ]; then
      write_archive "$archive" >/dev/null 2>&1 </dev/null || true
    else
      (write_archive "$archive" &) >/dev/null 2>&1 </dev/null
    fi
  fi
  # Java ignores an archive that is damaged or does not match, and would say so on standard output.
  [ ! -s "$archive" ] || archive_options=('-Xlog:cds*=off,aot*=off' -XX:SharedArchiveFile="$archive" -XX:+VerifySharedSpaces)
}
