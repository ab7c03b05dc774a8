# shellcheck shell=sh
# What the two Unix launchers share. They set $jar, and $classes, where an archive of its classes may be kept.
# shellcheck disable=SC2154

java=${JAVA_HOME:+$JAVA_HOME/bin/}java

fail() {
  echo "bimm: $1" >&2
  exit 1
}

command -v "$java" >/dev/null || fail "Java was not found: install JDK 17 or later, or set JAVA_HOME."

# In the C locale Java cannot name a file outside ASCII. Where such a name is in play, it is taken for UTF-8.
case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in
  C | POSIX) case "$(pwd -P 2>/dev/null) $jar $*" in *[!\ -~]*) export LC_ALL=C.UTF-8 ;; esac ;;
esac

# Java 17 cannot archive a lambda that implements an interface of picocli or Commons Math, whose class files are old.
# Asked to, it leaves the interface and its subtypes out of the archive, or crashes.
list_classes() {
  "$java" -XX:DumpLoadedClassList="$classes.$$.part" -jar "$jar" "$@" >/dev/null &&
    sed -E -e 's/ id: .*//' -e '\#^@lambda-proxy [^ ]+ [^ ]+ [^ ]*\)L(picocli|org/apache/commons/math3)/#d' "$classes.$$.part"
}

# Archives the classes that common commands load, which halves the start-up time. All works without it.
# The commands run on one thread, because Java leaves out of its list some lambdas that two threads link at once.
archive_classes() {
  if { list_classes analyze "$1" --threads 1 --out "$classes.$$.out" && list_classes --help &&
    list_classes study paper-moderate --pi2 1 --replicates 2 --methods itt,bimm --threads 1 --format json; } >"$classes.$$.all" &&
    awk '!seen[$0]++' "$classes.$$.all" >"$classes.$$.list" &&
    "$java" -Xshare:dump -XX:SharedClassListFile="$classes.$$.list" -XX:SharedArchiveFile="$classes.$$" -cp "$jar"; then
    mv -f "$classes.$$" "$classes"
  else
    rm -f "$classes" "$classes.$$"
    : >"$classes"
  fi >/dev/null 2>&1 </dev/null
  rm -rf "$classes.$$".*
}

# A job of a few seconds is over before Java's optimising compiler pays for itself, so it gets the quick one alone.
# That takes on loops sooner than it would by default, and other code later. Results are the same with either.
quick_compiler='-XX:TieredStopAtLevel=1 -XX:Tier3MinInvocationThreshold=2 -XX:Tier3BackEdgeThreshold=5000
  -XX:Tier3InvocationThreshold=800'
# In longer jobs the optimising compiler can take as much processor time as the work. So it takes on only code that has run
# ten times as much as it would by default, and inlines less. The hot loops run no slower.
optimising_compiler='-XX:Tier3MinInvocationThreshold=2 -XX:Tier3BackEdgeThreshold=5000
  -XX:Tier4InvocationThreshold=50000 -XX:Tier4CompileThreshold=150000 -XX:Tier4BackEdgeThreshold=400000
  -XX:Tier4MinInvocationThreshold=10 -XX:FreqInlineSize=100 -XX:InlineSmallCode=600 -XX:MaxInlineLevel=6'

# Whether all these methods, which are separated by commas, are a single Cox fit.
are_single_fits() (
  IFS=,
  for method in ${1:-default}; do
    case $method in itt | cas | eas | ttdv) ;; *) return 1 ;; esac
  done
)

is_short() {
  before='' methods='' bytes=0 study=false trials=false resamples=false
  for word; do
    case $word in --*=*) flag=${word%%=*} value=${word#*=} ;; *) flag=$before value=$word ;; esac
    case $word in
      sbc | bench | sensitivity | - | --truth | --model* | --draws* | --chains* | --plugin* | --variant*) return 1 ;;
      study) study=true ;;
    esac
    case $flag=$value in
      # Up to 1,999 resamples are short work.
      --bootstrap=[2-9]??? | --bootstrap=?????*) return 1 ;;
      --bootstrap=*) resamples=true ;;
      --methods=*) methods=${methods:+$methods,}$value ;;
      --trials=*) trials=true ;;
    esac
    if [ -f "$value" ] && [ -r "$value" ]; then bytes=$((bytes + $(LC_ALL=C wc -c <"$value"))); fi
    before=$word
  done
  # How much input is short work depends on how often the methods go through it.
  if $study && ! $trials; then
    return 1
  elif ! $resamples && are_single_fits "$methods"; then
    [ "$bytes" -le 30000000 ]
  elif $study; then
    return 1
  else
    case $methods in '' | *bimm*) [ "$bytes" -le 100000 ] ;; *) [ "$bytes" -le 1000000 ] ;; esac
  fi
}

# Huge pages save a quarter of the start-up where page faults are slow, as on some virtual machines.
# Java complains if asked for them on a system that has none.
has_huge_pages() {
  setting=/sys/kernel/mm/transparent_hugepage/enabled
  [ -r "$setting" ] && read -r modes <"$setting" || return 1
  case $modes in *'[always]'* | *'[madvise]'*) return 0 ;; *) return 1 ;; esac
}

start() {
  terminal=false
  if [ -t 2 ]; then terminal=true; fi
  compiler=$optimising_compiler
  if is_short "$@"; then compiler=$quick_compiler; fi
  # shellcheck disable=SC2086 # both are lists of words
  set -- $compiler ${BIMM_JAVA_OPTS:-} -jar "$jar" "$@"
  if has_huge_pages; then set -- -XX:+UseTransparentHugePages "$@"; fi
  if [ -s "$classes" ]; then
    # Mapped at the address it was made for, the archive needs no patching.
    set -- -XX:SharedArchiveFile="$classes" -XX:+UnlockDiagnosticVMOptions -XX:ArchiveRelocationMode=0 "$@"
  fi
  # Java refuses two collectors, so ours gives way to the user's.
  case "${BIMM_JAVA_OPTS:-} ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-} ${_JAVA_OPTIONS:-}" in
    *-XX:+Use*GC*) ;;
    *) set -- -XX:+UseSerialGC "$@" ;;
  esac
  exec "$java" -Xlog:disable -XX:-UsePerfData -Dbimm.terminal=$terminal "$@"
}
